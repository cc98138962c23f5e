// Generic containers, constraints and functions over them.
package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

type Set[T comparable] map[T]struct{}

func (s Set[T]) Add(items ...T) {
	for _, item := range items {
		s[item] = struct{}{}
	}
}

type Tree[K cmp.Ordered, V any] struct {
	Key         K
	Value       V
	Left, Right *Tree[K, V]
}

func (t *Tree[K, V]) Put(key K, value V) *Tree[K, V] {
	if t == nil {
		return &Tree[K, V]{Key: key, Value: value}
	}
	switch cmp.Compare(key, t.Key) {
	case -1:
		t.Left = t.Left.Put(key, value)
	case 1:
		t.Right = t.Right.Put(key, value)
	default:
		t.Value = value
	}
	return t
}

func (t *Tree[K, V]) Walk(visit func(K, V)) {
	if t != nil {
		t.Left.Walk(visit)
		visit(t.Key, t.Value)
		t.Right.Walk(visit)
	}
}

type Ring[T any] struct {
	items      []T
	head, size int
}

func (r *Ring[T]) Push(item T) {
	r.items[(r.head+r.size)%len(r.items)] = item
	if r.size < len(r.items) {
		r.size++
	} else {
		r.head = (r.head + 1) % len(r.items)
	}
}

type Pair[A, B any] struct {
	First  A
	Second B
}

func (p Pair[A, B]) String() string { return fmt.Sprintf("(%v, %v)", p.First, p.Second) }

type Number interface{ ~int | ~uint8 | ~float64 }

func Mean[T Number](values ...T) T {
	var sum T
	for _, value := range values {
		sum += value
	}
	return sum / T(len(values))
}

func Map[T, U any](items []T, f func(T) U) (out []U) {
	for _, item := range items {
		out = append(out, f(item))
	}
	return out
}

type Resetter[T any] interface {
	*T
	Reset()
}

type Counter struct{ n int }

func (c *Counter) Reset() { c.n = -1 }

func Fresh[T any, P Resetter[T]]() T {
	var value T
	P(&value).Reset()
	return value
}

func kind[T any](value T) string {
	switch any(value).(type) {
	case int:
		return "int"
	case fmt.Stringer:
		return "stringer"
	}
	return fmt.Sprintf("%T", value)
}

func main() {
	set := Set[string]{}
	set.Add("pear", "fig", "pear", "apple")
	fmt.Println(slices.Sorted(maps.Keys(set)), len(set), set)

	var tree *Tree[string, int]
	for i, word := range strings.Fields("the quick brown fox jumps over the dog") {
		tree = tree.Put(word, i)
	}
	tree.Walk(func(key string, value int) { fmt.Print(key, "=", value, " ") })
	fmt.Println()

	ring := Ring[Pair[int, string]]{items: make([]Pair[int, string], 3)}
	for i := range 5 {
		ring.Push(Pair[int, string]{i, strings.Repeat("x", i)})
	}
	fmt.Printf("%v %v %T\n", ring.items, ring, ring)
	fmt.Println(Mean(1, 2, 4), Mean(1.0, 2, 4), Mean[uint8](200, 100))
	fmt.Printf("%q\n", Map([]int{1, 2}, func(n int) string { return fmt.Sprint(n * n) }))
	fmt.Println(Fresh[Counter](), kind(1), kind(Pair[int, int]{}), kind([]rune("a")))

	numbers := []int{5, 2, 8, 2, 9, 1, 5, 5}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	at, found := slices.BinarySearch(numbers, 8)
	slices.Reverse(numbers)
	fmt.Println(numbers, at, found, slices.Max(numbers), slices.Index(numbers, 2), min(2.5, 1), cmp.Or("", "b"))
	fmt.Println(slices.Concat(numbers[:1], numbers[3:]), slices.Replace(numbers, 1, 2, 7, 7), slices.Repeat([]int{1}, 2))
	other := maps.Clone(set)
	maps.DeleteFunc(other, func(key string, _ struct{}) bool { return len(key) > 3 })
	fmt.Println(other, maps.Equal(set, other))
}
