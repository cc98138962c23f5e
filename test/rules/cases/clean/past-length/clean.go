// Package pastlength holds indexes that are in range, or may be.
package pastlength

import "encoding/json"

func Resliced(n int) []int {
	s := make([]int, 0, n)
	s = s[:n]
	s[0] = 1
	return s
}

func WithinCapacity() []int { return make([]int, 2, 4)[1:4] }

func Grown(names []string) []string {
	list := make([]string, 0, len(names))
	for i, name := range names {
		list = append(list, "")
		list[i] = name
	}
	return list
}

func Guarded(i int) int {
	var s []int
	if i < len(s) {
		return s[i]
	}
	for j := range s {
		s[j]++
	}
	return 0
}

func Decoded(data []byte) int {
	var s []int
	if json.Unmarshal(data, &s) != nil {
		return 0
	}
	return s[0]
}

func FilledByClosure(each func(func(int))) int {
	var s []int
	each(func(n int) { s = append(s, n) })
	return s[0]
}

func Rows(n int) [][]int {
	grid := make([][]int, n)
	for row := range grid {
		grid[row] = make([]int, n)
	}
	grid[0][0] = 1
	return grid
}

func AsksCapacity() []int {
	s := make([]int, 2)
	if cap(s) >= 4 {
		s = s[:4]
	}
	return s
}
