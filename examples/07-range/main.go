// Lesson 7: range
//
// Each iteration copies an element into the loop's
// variable. From Go 1.22, that is a new variable every
// time.
package main

import "fmt"

type Item struct {
	Name  string
	Price int
}

func discount(cart []Item) {
	// Hover: item, to see what it is a copy of.
	for _, item := range cart {
		// Fix: then step through the loop again
		// (lost-range-write).
		item.Price -= 2
	}
}

// Step: into discount, and watch item change while cart
// does not.
func main() {
	cart := []Item{{"tea", 12}, {"mug", 30}}
	discount(cart)
	fmt.Println(cart[0].Price) // prints: 12 (after the fix: 10)

	// cart[i] is the element itself.
	for i := range cart {
		cart[i].Price = 5
	}
	fmt.Println(cart) // prints: [{tea 5} {mug 5}]

	// These point to two variables, and neither is in
	// cart. With "go 1.21" in go.mod, they would point
	// to one.
	var seen [2]*Item
	for i, item := range cart {
		seen[i] = &item
	}
	fmt.Println(seen[0] == seen[1])  // prints: false
	fmt.Println(seen[0] == &cart[0]) // prints: false
}

// Read on: range-array-copy, delete-in-range.
