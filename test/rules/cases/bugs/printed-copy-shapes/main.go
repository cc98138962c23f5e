package main

import "fmt"

type Counter struct{ hits int }

func (c Counter) Hit() {
	c.hits++ // want printed-copy
	fmt.Printf("hit %d\n", c.hits)
}

func (c Counter) Hits() int { return c.hits }

func add(list []int, n int) {
	list = append(list, n) // want printed-copy
	fmt.Println("added:", list, len(list))
}

func drop(list []int) {
	list = list[1:] // want printed-copy
	fmt.Println("dropped:", len(list), fmt.Sprint(list))
}

func double(n int) {
	n *= 2 // want printed-copy
	fmt.Println("doubled:", n)
}

func swap(a, b string) {
	a, b = b, a // want printed-copy
	fmt.Println("swapped:", a, b)
}

func reset(c *Counter) {
	c = &Counter{hits: 7} // want printed-copy
	fmt.Println("reset:", *c)
}

func fill(row [2]int) {
	for i := range row {
		row[i] = 1 // want printed-copy
	}
	fmt.Println("filled:", row)
}

func raise(all map[string]Counter) {
	c := all["a"]
	c.hits += 3 // want printed-copy
	fmt.Println("raised:", c)
}

func main() {
	var c Counter
	c.Hit()
	fmt.Println(c.Hits())
	list := []int{1}
	add(list, 2)
	fmt.Println(list)
	drop(list)
	fmt.Println(len(list))
	n := 2
	double(n)
	fmt.Println(n)
	a, b := "a", "b"
	swap(a, b)
	fmt.Println(a, b)
	reset(&c)
	fmt.Println(c.hits)
	var row [2]int
	fill(row)
	fmt.Println(row)
	all := map[string]Counter{}
	raise(all)
	fmt.Println(all)
	counters := []Counter{{1}}
	for _, one := range counters {
		one.hits *= 5 // want printed-copy
		fmt.Println("in the loop:", one)
	}
	for _, one := range counters {
		fmt.Println(one)
	}
}
