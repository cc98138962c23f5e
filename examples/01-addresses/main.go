// Lesson 1: addresses
//
// A variable is a place in memory. &x is the address of
// x, and a pointer is a variable that holds an address.
// *p is the variable that p points to.
package main

import "fmt"

func double(p *int) {
	twice := *p + *p
	// Fix: hover the underline to read why this write is
	// lost, then click it and take the light bulb's fix
	// (lost-reassign).
	p = &twice
}

// Step: put the cursor in main, run "Pointee: Show
// Memory Diagram" and move down line by line. An arrow
// is a pointer.
func main() {
	// Hover: backup and p. Which one follows score?
	score := 10
	backup := score
	p := &score

	*p = 11
	fmt.Println(score, backup) // prints: 11 10

	// A copy of a pointer points to the same variable.
	q := p
	*q = 12
	fmt.Println(score, p == q) // prints: 12 true

	// Without the *, the pointer itself changes.
	q = &backup
	fmt.Println(*p, *q) // prints: 12 10

	// new gives the address of a nameless variable.
	bonus := new(int)
	*bonus = 5
	double(bonus)
	fmt.Println(*bonus) // prints: 5 (after the fix: 10)
}

// Read on: false-copy, pointer-compare,
// printed-pointer.
