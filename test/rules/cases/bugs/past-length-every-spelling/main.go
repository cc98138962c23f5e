package main

import "fmt"

type Table struct{ rows []string }

func declared(names []string) []int {
	var sizes []int
	for i, name := range names {
		sizes[i] = len(name) // want past-length
	}
	return sizes
}

func counted(n int) []int {
	squares := []int{}
	for i := 0; i < n; i++ {
		squares[i] = i * i // want past-length
	}
	return squares
}

func keys(set map[string]bool) []string {
	list := make([]string, 0, len(set))
	i := 0
	for key := range set {
		list[i] = key // want past-length
		i++
	}
	return list
}

func oneMore() []int {
	primes := []int{2, 3}
	primes[2] = 5 // want past-length
	return primes
}

func atLength(stack []int) []int {
	stack[len(stack)] = 7 // want past-length
	return stack
}

func inField(n int) *Table {
	table := &Table{rows: make([]string, 0, n)}
	for i := range n {
		table.rows[i] += "x" // want past-length
	}
	return table
}

func listed() []string {
	var pair []string
	pair[0] = "left" // want past-length
	pair[1] = "right"
	return pair
}

func main() {
	fmt.Println(declared([]string{"oak"}), counted(3), keys(map[string]bool{"k": true}))
	fmt.Println(oneMore(), atLength([]int{6}), inField(2), listed())
}
