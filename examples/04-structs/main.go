// Lesson 4: structs and embedding
//
// A struct holds its fields side by side. Copying it
// copies each field and goes no deeper: what a field
// points to is shared.
package main

import "fmt"

type Point struct{ X, Y int }

type Style struct{ Colour string }

// Hover: Circle, to see what a copy duplicates and what
// it shares.
type Circle struct {
	Point  // embedded: c.X is short for c.Point.X
	Radius int
	Style  *Style
}

func moveRight(c *Circle) {
	centre := c.Point
	// Fix: centre is a Point of its own
	// (lost-copy-write).
	centre.X++
}

// Step: to the copy. There are two Points, but only one
// Style.
func main() {
	sun := Circle{Point{1, 2}, 5, &Style{"gold"}}
	moon := sun

	moon.X = 9
	fmt.Println(sun.X, moon.X) // prints: 1 9

	// Go follows the pointer for you: this is
	// (*moon.Style).Colour.
	moon.Style.Colour = "grey"
	fmt.Println(sun.Style.Colour) // prints: grey

	// A field has an address of its own, inside the
	// struct.
	radius := &sun.Radius
	*radius = 7
	fmt.Println(sun.Radius, moon.Radius) // prints: 7 5

	moveRight(&sun)
	fmt.Println(sun.X) // prints: 1 (after the fix: 2)
}

// Read on: incomplete-clone, shared-default-write,
// cached-object-write.
