package main

import (
	"fmt"
	"maps"
	"slices"
)

type Team struct{ Scores []int }

type Club struct{ Fees map[string]int }

func (c *Club) Clone() *Club {
	twin := *c
	return &twin
}

func cleared(grid [][]int) [][]int {
	next := slices.Clone(grid)
	for _, row := range next {
		row[0] = 0 // want shallow-copy-write
	}
	return next
}

func main() {
	grid := [][]int{{1}}
	fmt.Println(cleared(grid), grid)

	base := map[string]map[string]int{"a": {"x": 1}}
	mine := maps.Clone(base)
	mine["a"]["x"] = 2 // want shallow-copy-write
	fmt.Println(base, mine)

	lists := map[string][]int{"a": {2, 1}}
	tidy := maps.Clone(lists)
	slices.Sort(tidy["a"]) // want shallow-copy-write
	fmt.Println(lists, tidy)

	teams := []Team{{[]int{1}}}
	trial := slices.Clone(teams)
	trial[0].Scores[0]++ // want shallow-copy-write
	fmt.Println(teams, trial)

	club := &Club{Fees: map[string]int{"a": 1}}
	twin := club.Clone()
	delete(twin.Fees, "a") // want shallow-copy-write
	fmt.Println(*club, *twin)
}
