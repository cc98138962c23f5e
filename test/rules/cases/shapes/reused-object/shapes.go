package shapes

import (
	"database/sql"
	"encoding/json"
)

type Row struct {
	ID    int
	Name  string
	Owner *Table
}

type Table struct {
	Last *Row
	Rows []*Row
}

func Scanned(rows *sql.Rows) (all []*Row, err error) {
	var row Row
	for rows.Next() {
		if err := rows.Scan(&row.ID, &row.Name); err != nil {
			return nil, err
		}
		all = append(all, &row) // want reused-object
	}
	return all, nil
}

func Decoded(d *json.Decoder, out chan<- *Row) {
	row := new(Row)
	for d.Decode(row) == nil {
		out <- row // want reused-object
	}
}

func ByKey(names []string) map[string]*Row {
	byName := map[string]*Row{}
	var row Row
	for i, name := range names {
		row = Row{ID: i, Name: name}
		byName[name] = &row // want reused-object
	}
	return byName
}

func Columns(header []string, lines [][]string) (records []map[string]string) {
	record := make(map[string]string)
	for _, line := range lines {
		for i, column := range header {
			record[column] = line[i]
		}
		records = append(records, record) // want reused-object
	}
	return records
}

func Grid(n int) (grid [][]int) {
	row := make([]int, n)
	for y := range n {
		for x := range row {
			row[x] = x * y
		}
		grid = append(grid, row) // want reused-object
	}
	return grid
}

func SharedParent(names []string) (rows []*Row) {
	table := &Table{}
	for _, name := range names {
		row := &Row{Name: name, Owner: table}
		table.Last = row
		rows = append(rows, row)
	}
	return rows
}

func SharedIndex(names []string) (views []map[string]int) {
	index := map[string]int{}
	for i, name := range names {
		index[name] = i
		views = append(views, index)
	}
	return views
}
