// Lesson 2: passing by value
//
// A parameter is a new variable that starts as a copy of
// the argument. Go passes nothing by reference. To let a
// function change your variable, give it the address: a
// copy of that is just as good.
package main

import "fmt"

type Player struct {
	Name  string
	Lives int
}

func hit(p Player) {
	// Fix: see how the call in main changes too
	// (lost-param-write).
	p.Lives--
}

// Hover: p here and p in hit, and compare.
func heal(p *Player) {
	p.Lives++
}

// Changing a copy is fine when you hand it back.
func renamed(p Player, name string) Player {
	p.Name = name
	return p
}

// Step: into each call, and count the Players in the
// picture.
func main() {
	ada := Player{Name: "Ada", Lives: 3}

	heal(&ada)
	fmt.Println(ada.Lives) // prints: 4

	twin := renamed(ada, "Eve")
	fmt.Println(ada.Name, twin.Name) // prints: Ada Eve

	hit(ada)
	fmt.Println(ada.Lives) // prints: 4 (after the fix: 3)
}

// Read on: printed-copy, caller-data-write.
