package main

import "fmt"

type Tree struct{ kids []*Tree }

type Walker struct{ visit func(*Tree) int }

func main() {
	var factorial func(int) int
	factorial = func(n int) int {
		if n < 2 {
			return 1
		}
		return n * factorial(n-1)
	}
	fmt.Println(factorial(4))

	// The variable serves a second recursive literal.
	factorial = func(n int) int {
		if n < 2 {
			return 1
		}
		return n * factorial(n-2)
	}
	fmt.Println(factorial(5))

	sum := func(int) int { return 0 }
	sum = func(n int) int {
		if n == 0 {
			return 0
		}
		return n + sum(n-1)
	}
	fmt.Println(sum(3))

	price := func() int { return 100 }
	base := price
	price = func() int { return base() + 7 }
	fmt.Println(price())

	greet := func() { fmt.Println("hello") }
	plain := greet
	greet = func() {
		greet = plain
		greet()
	}
	greet()

	var walker Walker
	walker.visit = func(tree *Tree) int {
		count := 1
		for _, kid := range tree.kids {
			count += walker.visit(kid)
		}
		return count
	}
	fmt.Println(walker.visit(&Tree{kids: []*Tree{{}}}))
}
