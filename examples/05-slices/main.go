// Lesson 5: slices and append
//
// An array is a value: copying it copies every element.
// A slice is a window on an array: a pointer, a length
// and a capacity. Copying a slice copies the window, and
// the array is shared.
package main

import "fmt"

// Step: watch the bracket. Its dashes are spare capacity.
func main() {
	days := [4]int{1, 2, 3, 4}
	head := days[:2]
	fmt.Println(len(head), cap(head)) // prints: 2 4

	// Hover: head, to see whose elements it writes.
	head[0] = 10
	fmt.Println(days) // prints: [10 2 3 4]

	// With room to spare, append stays on the array.
	head = append(head, 30)
	fmt.Println(days) // prints: [10 2 30 4]

	// With too little, it moves to a new one and leaves
	// days behind.
	head = append(head, 40, 50)
	head[0] = 0
	fmt.Println(days[0], head[0]) // prints: 10 0

	add(head, 60)
	fmt.Println(len(head)) // prints: 5 (after the fix: 6)
}

func add(list []int, n int) {
	// Fix: only this copy of the window grows
	// (lost-append).
	list = append(list, n)
}

// Read on: append-alias, empty-copy, past-length.
