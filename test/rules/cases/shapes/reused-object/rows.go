package shapes

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

func NilMapDecoded(d *json.Decoder) (all []map[string]any) {
	var fields map[string]any
	for d.Decode(&fields) == nil {
		all = append(all, fields) // want reused-object
	}
	return all
}

type Entry struct{ Fields map[string]int }

func ClearedMapDecoded(texts [][]byte, out chan<- Entry) {
	fields := make(map[string]int)
	for _, text := range texts {
		clear(fields)
		json.Unmarshal(text, &fields)
		out <- Entry{Fields: fields} // want reused-object
	}
}

func PointerDecoded(texts map[string][]byte) map[string]*Row {
	byName := map[string]*Row{}
	var row *Row
	for name, text := range texts {
		json.Unmarshal(text, &row)
		byName[name] = row // want reused-object
	}
	return byName
}

func MapDroppedEachTurn(texts [][]byte) (all []map[string]any) {
	var fields map[string]any
	for _, text := range texts {
		fields = nil
		json.Unmarshal(text, &fields)
		all = append(all, fields)
	}
	return all
}

func Appended(n int) (grid [][]int) {
	row := make([]int, n)
	for range n {
		grid = append(grid, row) // want reused-object
	}
	for i := range grid {
		grid[i][i] = 1
	}
	return grid
}

func mark(grid [][]bool, y, x int) { grid[y][x] = true }

func ByCallee(n int) {
	row := make([]bool, n)
	grid := make([][]bool, n)
	for i := 0; i < n; i++ {
		grid[i] = row // want reused-object
	}
	mark(grid, 0, 0)
	fmt.Println(grid)
}

func MapOfMaps(names []string) {
	scores := map[string]map[string]int{}
	blank := map[string]int{"wins": 0}
	for _, name := range names {
		scores[name] = blank // want reused-object
	}
	first := scores[names[0]]
	first["wins"]++
	fmt.Println(scores)
}

func InArray() {
	var grid [3][]int
	row := []int{0, 0, 0}
	for i := range grid {
		grid[i] = row // want reused-object
	}
	grid[1][1] = 5
	fmt.Println(grid)
}

func Repeated(n int) {
	grid := slices.Repeat([][]int{make([]int, n)}, n) // want reused-object
	grid[0][0] = 1
	fmt.Println(grid)
}

func RepeatedPointer(n int) {
	rows := slices.Repeat([]*Row{{}}, n) // want reused-object
	rows[0].ID = 1
	fmt.Println(rows[1].ID)
}

type Board struct{ cells, shades [][]rune }

func NewBoard(n int) *Board {
	row := make([]rune, n)
	cells := make([][]rune, n)
	for i := range cells {
		cells[i] = row // want reused-object
	}
	return &Board{
		cells:  cells,
		shades: slices.Repeat([][]rune{row}, n), // want reused-object
	}
}

func (b *Board) Play(y, x int)  { b.cells[y][x] = 'X' }
func (b *Board) Shade(y, x int) { b.shades[y][x] = '#' }

func blankGrid(n int) [][]int {
	return slices.Repeat([][]int{make([]int, n)}, n) // want reused-object
}

func WrittenByCaller() {
	grid := blankGrid(3)
	grid[0][1] = 1
	fmt.Println(grid)
}

func OnlyRead(n int) {
	row := make([]int, n)
	grid := slices.Repeat([][]int{row}, n)
	fmt.Println(grid[0][0])
}

func WrittenByName(n int) {
	row := make([]int, n)
	grid := make([][]int, n)
	for i := range grid {
		grid[i] = row
	}
	row[0] = 1
	fmt.Println(grid)
}

func CopiedOnWrite(names []string, defaults map[string]int, own map[string]bool) {
	settings := map[string]map[string]int{}
	for _, name := range names {
		settings[name] = defaults
	}
	for _, name := range names {
		if !own[name] {
			settings[name] = maps.Clone(defaults)
		}
		settings[name]["size"] = 1
	}
	fmt.Println(settings)
}

func FullRowAppendedTo(n int) {
	row := []int{0}
	grid := make([][]int, n)
	for i := range grid {
		grid[i] = row
	}
	grid[0] = append(grid[0], 1)
	fmt.Println(grid)
}

func SlicedArray(grid [][]int) {
	var row [3]int
	for i := range grid {
		grid[i] = row[:] // want reused-object
	}
	grid[0][0] = 1
}

func CutFromOneArray(grid [][]int) {
	flat := make([]int, 3*len(grid))
	for i := range grid {
		grid[i] = flat[3*i : 3*i+3]
	}
	grid[0][0] = 1
}

func MapInVariable(texts [][]byte) (all []Entry) {
	fields := map[string]int{}
	for _, text := range texts {
		json.Unmarshal(text, &fields)
		entry := Entry{Fields: fields}
		all = append(all, entry) // want reused-object
	}
	return all
}

func SharedUnlessSpecial(names []string, special map[string]bool) {
	common := map[string]int{}
	settings := map[string]map[string]int{}
	for _, name := range names {
		if !special[name] {
			settings[name] = common
			continue
		}
		settings[name] = map[string]int{"special": 1}
	}
	for _, each := range settings {
		each["loaded"] = 1
	}
	fmt.Println(settings)
}
