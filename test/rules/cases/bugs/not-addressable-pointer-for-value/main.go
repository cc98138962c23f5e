package main

import "fmt"

type Oven struct {
	Heat *int
	Fan  *float64
}

func inc(p *int) {
	p++    // want not-addressable
	p += 2 // want not-addressable
}

func reset(p *int) {
	p = 0 // want not-addressable
}

func fill(s *[]int, m *map[string]int) {
	s[0] = 1   // want not-addressable
	*s[1] = 2  // want not-addressable
	m["a"] = 3 // want not-addressable
}

func main() {
	oven := Oven{Heat: 180} // want not-addressable
	oven.Fan = 2            // want not-addressable
	fmt.Println(*oven.Heat, *oven.Fan)

	x, y := 1, 1
	inc(&x)
	reset(&y)
	s, m := []int{0, 0}, map[string]int{}
	fill(&s, &m)
	fmt.Println(x, y, s, m)
}
