package main

import (
	"fmt"
	"strings"
)

type Card struct{ Owner, Number string }

func receipt(c Card) {
	c.Number = strings.Repeat("*", len(c.Number))
	fmt.Println(c)
}

func greet(name string) {
	name = strings.TrimSpace(name)
	fmt.Println("hello", name)
}

func list(n int, items []string) {
	for _, item := range items {
		n++
		fmt.Println(n, item)
	}
}

func label(c Card) {
	if c.Owner == "" {
		c.Owner = "nobody"
	}
	fmt.Println(c.Owner)
}

func renamed(c Card) Card {
	c.Owner = "bob"
	fmt.Println(c)
	return c
}

func unwatched(c Card) {
	c.Owner = "eve"
	fmt.Println(c)
}

func main() {
	c, name, n := Card{Number: "1234"}, " ada ", 0
	receipt(c)
	greet(name)
	list(n, []string{"a"})
	label(c)
	fmt.Println(renamed(c), c, name, n)
	unwatched(c)
	fmt.Println(c.Number)
}
