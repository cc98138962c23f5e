// Lesson 10: closures
//
// A func literal shares the variables that it uses with
// the function around it. They live for as long as the
// closure does.
package main

import "fmt"

func counter() func() int {
	// Hover: count, to see why it outlives this call.
	count := 0 // on the heap
	return func() int {
		count++
		return count
	}
}

// Step: each call of counter makes a count of its own.
func counting() {
	tickets := counter()
	visits := counter()
	tickets()
	fmt.Println(tickets(), visits()) // prints: 2 1
}

func naming() {
	// A closure sees the variable, not the value that it
	// once had.
	name := "Ada"
	greet := func() string { return "hi " + name }
	name = "Bob"
	fmt.Println(greet()) // prints: hi Bob

	var winner string
	pick := func() {
		// Fix: this declares a second winner
		// (shadowed-write).
		winner := name
		fmt.Println("picked", winner) // prints: picked Bob
	}
	pick()
	fmt.Println(winner == name) // prints: false (after the fix: true)
}

func main() {
	counting()
	naming()
}

// Read on: early-defer-value, self-capture.
