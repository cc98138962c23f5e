package main

import "fmt"

type Report struct{ lines []string }

func padded(row []int) []int {
	row = append(row, 0) // want append-alias
	return row
}

func show(labels ...string) {
	labels = append(labels, "end") // want append-alias
	fmt.Println(labels)
}

func (r *Report) sign(lines []string) {
	r.lines = append(lines, "signed") // want append-alias
}

func remove(all []int, i int) []int {
	return append(all[:i], all[i+1:]...) // want append-alias
}

func cutShort(all []int, n int) []int {
	head := all[:n]
	return append(head, -1) // want append-alias
}

func main() {
	cells := []int{1, 2, 3}
	head := cells[:2]
	fmt.Println(padded(head), cells[2])

	labels := []string{"a", "b"}
	show(labels[:1]...)
	fmt.Println(labels)

	var report Report
	draft := []string{"x", "y"}
	report.sign(draft[:1])
	fmt.Println(report, draft)

	all := []int{1, 2, 3}
	fewer := remove(all, 0)
	fmt.Println(fewer, all)

	other := []int{4, 5, 6}
	fmt.Println(cutShort(other, 1), other)
}
