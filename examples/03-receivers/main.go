// Lesson 3: receivers
//
// A receiver is a parameter that stands before the
// method's name. A value receiver gets a copy. A pointer
// receiver gets an address.
package main

import "fmt"

type Counter struct{ n int }

func (c *Counter) Add() {
	c.n++
}

// The faint dots under this receiver are a hint
// (mixed-receivers).
func (c Counter) Reset() {
	// Fix: Reset clears only its copy
	// (lost-receiver-write).
	c.n = 0
}

// Step: into Add, where c is an arrow, and Reset, where
// it is a copy.
func main() {
	var clicks Counter

	// Hover: Add. clicks is no pointer, so Go takes its
	// address.
	clicks.Add()
	(&clicks).Add()       // the same call, spelled out
	fmt.Println(clicks.n) // prints: 2

	// A method value keeps its receiver: here, the
	// address of clicks.
	add := clicks.Add
	add()
	fmt.Println(clicks.n) // prints: 3

	clicks.Reset()
	fmt.Println(clicks.n) // prints: 3 (after the fix: 0)
}
