// Lesson 8: nil
//
// Pointers, slices, maps, channels, funcs and interfaces
// start as nil. Much of what you can do with nil is
// safe. Following a nil pointer is not, and nor is
// storing in a nil map.
package main

import "fmt"

type Pet struct{ Name string }

// A method can be called on a nil pointer, and can check
// for it.
func (p *Pet) Label() string {
	if p == nil {
		return "none"
	}
	// Hover: p here, where the check has ruled out nil.
	return p.Name
}

// Step: to the end. The picture shows the panic where it
// happens.
func main() {
	defer reportPanic()

	var pet *Pet
	fmt.Println(pet.Label()) // prints: none

	// A nil slice is empty, and append makes its first
	// array.
	var names []string
	names = append(names, "Rex")
	fmt.Println(names) // prints: [Rex]

	// A nil map reads as if it were empty.
	var ages map[string]int
	fmt.Println(ages["Rex"], len(ages)) // prints: 0 0

	// Fix: there is no table to store in
	// (nil-map-write).
	ages["Rex"] = 3
	fmt.Println("stored") // prints: panicked (after the fix: stored)
}

// A panic skips the rest of main, but deferred calls
// still run.
func reportPanic() {
	if recover() != nil {
		fmt.Println("panicked")
	}
}

// Read on: nil-deref, nil-map-write.
