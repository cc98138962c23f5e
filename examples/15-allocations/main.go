// Lesson 15: allocations
//
// Each allocation on the heap takes time, and leaves
// work for the garbage collector. A function can
// allocate though all its variables are on the stack:
// the bytes of a string, the array of a slice and the
// value in an interface have memory of their own. It
// matters in code that runs often, so measure first.
package main

import "fmt"

// Hover: joined, to see where it allocates. A string
// cannot change, so each += copies all that came before.
// Try: click text, and use a strings.Builder from the
// light bulb.
func joined(words []string) string {
	text := "" // on the stack
	for _, word := range words {
		text += word
	}
	return text
}

// Hover: lengths. Each time that the array is full,
// append makes a larger one.
// Try: click make, and give sizes a capacity from the
// light bulb. Then hover lengths again.
func lengths(words []string) []int {
	sizes := make([]int, 0)
	for _, word := range words {
		sizes = append(sizes, len(word))
	}
	return sizes
}

type Span struct{ From, To int }

// Hover: newSpan. What it points to outlives the call.
// Try: click *Span, and return it by value.
func newSpan(from, to int) *Span {
	return &Span{from, to}
}

// Passing a value, or returning one, allocates nothing.
func width(s Span) int { return s.To - s.From }

func main() {
	words := []string{"heap", "and", "stack"}
	fmt.Println(joined(words))  // prints: heapandstack
	fmt.Println(lengths(words)) // prints: [4 3 5]

	// Try: hover span. It is on the stack, but Println
	// takes an interface, which gets a copy on the heap.
	span := *newSpan(2, 9)   // on the stack
	fmt.Println(span)        // prints: {2 9}
	fmt.Println(width(span)) // prints: 7
}

// To list every site: pointee allocations main.go
// To count them in a benchmark: go test -bench . -benchmem
