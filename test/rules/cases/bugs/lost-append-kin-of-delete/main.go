package main

import (
	"fmt"
	"slices"
)

func dropOdd(numbers []int) {
	slices.DeleteFunc(numbers, func(n int) bool { return n%2 == 1 }) // want lost-append
}

func main() {
	numbers := []int{1, 1, 2, 3}
	slices.Compact(numbers)      // want lost-append
	slices.Insert(numbers, 0, 0) // want lost-append
	fmt.Println(numbers)

	byName := map[string][]int{"a": {1, 2, 3}}
	slices.Replace(byName["a"], 0, 2, 9) // want lost-append
	fmt.Println(byName)

	dropOdd(numbers)
	fmt.Println(numbers)
}
