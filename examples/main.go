// A first look at Pointee. Run it with `go run .`: the discount never arrives.
package main

import "fmt"

type Item struct {
	Name  string
	Price int
	Tags  []string
}

// Hover the warning to read why, then take the quick fix from the light bulb.
func discount(cart []Item, amount int) {
	for _, item := range cart {
		item.Price -= amount
	}
}

// Put the cursor on a line here and run "Pointee: Show Memory Diagram".
func main() {
	cart := []Item{
		{Name: "tea", Price: 12, Tags: []string{"drink"}},
		{Name: "mug", Price: 30},
	}

	// Hover each of these: one is a copy, one points into cart, one is a window on it.
	first := cart[0]
	last := &cart[1]
	head := cart[:1]

	last.Price = 25
	discount(cart, 2)
	fmt.Println(first.Price, last.Price, head[0].Price)
}
