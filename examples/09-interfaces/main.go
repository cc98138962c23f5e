// Lesson 9: interfaces
//
// An interface value is a pair: a type, and a copy of a
// value of that type. It equals nil only when it has no
// type.
package main

import "fmt"

type Shape interface{ Area() int }

type Square struct{ Side int }

func (s Square) Area() int { return s.Side * s.Side }

// Hover: SizeError. Only its pointer type has the method
// Error.
type SizeError struct{ Side int }

func (e *SizeError) Error() string { return "too small" }

func check(s Square) error {
	var problem *SizeError
	if s.Side < 1 {
		problem = &SizeError{s.Side}
	}
	// Fix: a nil pointer still has a type (typed-nil).
	return problem
}

// Step: each interface is drawn as its type and its
// value.
func main() {
	tile := Square{Side: 2}
	var copied Shape = tile
	var shared Shape = &tile

	tile.Side = 3
	fmt.Println(copied.Area(), shared.Area()) // prints: 4 9

	// Hover: err, before the fix and after it.
	err := check(tile)
	fmt.Println(err == nil) // prints: false (after the fix: true)
}
