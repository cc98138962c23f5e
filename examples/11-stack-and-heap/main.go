// Lesson 11: stack and heap
//
// A call's stack frame is freed when it returns. The
// heap is freed by the garbage collector. The compiler
// chooses between them, and the choice changes only the
// cost: returning a local's address is safe. Neither &
// nor new means "heap" by itself.
package main

import "fmt"

type Point struct{ X, Y int }

// Hover: returned, and the other variables that are
// marked as on the heap, for the reasons.
func byValue() Point {
	copied := Point{1, 2} // on the stack
	return copied
}

// Where the compiler inlines a call, it may keep this
// off the heap.
func byAddress() *Point {
	returned := Point{3, 4} // on the heap
	return &returned
}

func shift(p *Point) { p.X++ }

var latest *Point

// Try: empty this function's body, then hover kept in
// main again.
func remember(p *Point) { latest = p }

// Step: out of byAddress. Its frame goes, and its Point
// stays.
func main() {
	a := byValue()
	b := byAddress()
	fmt.Println(a.X, b.X) // prints: 1 3

	lent := Point{5, 6} // on the stack
	shift(&lent)

	kept := Point{7, 8} // on the heap
	remember(&kept)
	fmt.Println(lent.X, latest.X) // prints: 6 7
}

// To hear it from the compiler: go build -gcflags=-m
