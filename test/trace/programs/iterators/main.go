// Push and pull iterators, with early exits, defers and panics.
package main

import (
	"fmt"
	"iter"
	"maps"
	"slices"
)

func Count(from int) iter.Seq[int] {
	return func(yield func(int) bool) {
		defer fmt.Println("count ends")
		for n := from; yield(n); n++ {
		}
	}
}

func Filter[T any](seq iter.Seq[T], keep func(T) bool) iter.Seq[T] {
	return func(yield func(T) bool) {
		for item := range seq {
			if keep(item) && !yield(item) {
				return
			}
		}
	}
}

func Take[T any](seq iter.Seq[T], n int) iter.Seq[T] {
	return func(yield func(T) bool) {
		for item := range seq {
			if n--; n < 0 || !yield(item) {
				break
			}
		}
	}
}

func Zip[A, B any](left iter.Seq[A], right iter.Seq[B]) iter.Seq2[A, B] {
	return func(yield func(A, B) bool) {
		next, stop := iter.Pull(right)
		defer stop()
		for a := range left {
			b, ok := next()
			if !ok || !yield(a, b) {
				return
			}
		}
	}
}

func firstProduct(limit int) (found int) {
outer:
	for a := range Count(2) {
		defer func() { found++ }()
		for b := range Count(a) {
			if b > a+1 {
				continue outer
			}
			if a*b > limit {
				return a * b
			}
		}
	}
	return -1
}

func attempt(run func()) {
	defer func() { fmt.Println("recovered:", recover()) }()
	run()
}

func main() {
	odd := Filter(Count(0), func(n int) bool { return n%2 == 1 })
	fmt.Println(slices.Collect(Take(odd, 4)))
	fmt.Println(maps.Collect(Zip(slices.Values([]string{"x", "y"}), odd)))
	fmt.Println(firstProduct(10))
	for i, chunk := range slices.Backward(slices.Collect(slices.Chunk([]int{1, 2, 3, 4, 5}, 2))) {
		fmt.Println(i, chunk, cap(chunk))
	}
	next, stop := iter.Pull2(slices.All([]rune("hé")))
	fmt.Println(next())
	fmt.Println(next())
	fmt.Println(next())
	stop()
	attempt(func() {
		for n := range odd {
			_ = 1 / (n - 3)
		}
	})
	attempt(func() {
		for range func(yield func() bool) { yield(); yield() } {
			break
		}
	})
	attempt(func() {
		next, _ := iter.Pull(func(func(int) bool) { panic("inside") })
		next()
	})
}
