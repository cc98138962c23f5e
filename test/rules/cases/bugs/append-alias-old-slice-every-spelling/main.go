package main

import (
	"fmt"
	"slices"
)

type Team struct{ players []string }

func (t *Team) others(me string) []string {
	return slices.DeleteFunc(t.players, func(p string) bool { return p == me }) // want append-alias
}

func compacted() {
	marks := []int{1, 1, 2}
	distinct := slices.Compact(marks) // want append-alias
	for _, mark := range marks {
		fmt.Print(mark, " ")
	}
	fmt.Println(distinct)
}

func inserted() {
	queue := append(make([]int, 0, 4), 1, 2)
	jumped := slices.Insert(queue, 0, 9) // want append-alias
	fmt.Println(queue[0], jumped)
}

func savedFirst(t *Team) {
	before := t.players
	t.players = slices.Delete(t.players, 0, 1) // want append-alias
	fmt.Println(before, t.players)
}

func copiedFirst(all []int) {
	rest := all
	rest = slices.Delete(rest, 0, 1) // want append-alias
	fmt.Println(all, rest)
}

func eachLeftOut(all []int) {
	for i := range all {
		fmt.Print(slices.Delete(all, i, i+1)) // want append-alias
	}
	fmt.Println()
}

func without(all []int, i int) []int {
	return slices.Delete(all, i, i+1) // want append-alias
}

func main() {
	team := &Team{[]string{"ann", "bo"}}
	fmt.Println(team.others("ann"), team.players)
	compacted()
	inserted()
	savedFirst(team)
	copiedFirst([]int{1, 2})
	eachLeftOut([]int{1, 2, 3})
	all := []int{1, 2}
	rest := without(all, 0)
	fmt.Println(all, rest)
}
