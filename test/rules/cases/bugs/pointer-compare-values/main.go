package main

import (
	"fmt"
	"strconv"
)

type Point struct{ X, Y int }

type Limit struct {
	Name string
	Max  *int
}

type Meter struct{ total *int }

func ptr[T any](value T) *T { return &value }

func parse(text string) *int {
	n, err := strconv.Atoi(text)
	if err != nil {
		return nil
	}
	return &n
}

func (m *Meter) changed(text string) bool {
	total := parse(text)
	if m.total == nil {
		m.total = total
		return false
	}
	return m.total != total // want pointer-compare
}

func isOrigin(p *Point) bool {
	if p == (&Point{}) { // want pointer-compare
		return true
	}
	return false
}

func is(p *int, want int) bool {
	return p == &want // want pointer-compare
}

func differ(old, next *Limit) bool {
	return old.Max != next.Max // want pointer-compare
}

func has(known []Limit, limit *Limit) bool {
	for _, other := range known {
		if other == *limit { // want pointer-compare
			return true
		}
	}
	return false
}

func newLimit(n int) *Limit { return &Limit{Name: "cpu", Max: &n} }

func count(known []Limit) (found int) {
	for n := range 3 {
		limit := newLimit(n)
		if has(known, limit) {
			found++
		}
	}
	return found
}

func main() {
	a, b := &Point{1, 2}, &Point{1, 2}
	if a == b { // want pointer-compare
		fmt.Println("same point")
	}
	if a != &(Point{1, 2}) { // want pointer-compare
		fmt.Println("moved")
	}
	first, second := Limit{"cpu", ptr(2)}, Limit{"cpu", ptr(2)}
	fmt.Println(first == second)     // want pointer-compare
	fmt.Println(first.Max == ptr(2)) // want pointer-compare
	var m Meter
	fmt.Println(m.changed("4"), m.changed("4"), isOrigin(&Point{}), is(ptr(3), 3))
	fmt.Println(differ(&Limit{Max: ptr(1)}, &Limit{Max: ptr(1)}), count([]Limit{first}))
}
