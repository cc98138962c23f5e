// Unstable sorts of long slices leave equal elements where the library's algorithm does.
package main

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"
)

type Person struct {
	Name string
	Age  int
}

type ByName []Person

func (p ByName) Len() int           { return len(p) }
func (p ByName) Less(i, j int) bool { return p[i].Name < p[j].Name }
func (p ByName) Swap(i, j int)      { p[i], p[j] = p[j], p[i] }

func crowd(size int) (people []Person) {
	for i := range size {
		people = append(people, Person{string(rune('a' + i*7%26)), i * 13 % 4})
	}
	return people
}

func main() {
	for _, size := range []int{0, 5, 12, 13, 60} {
		people := crowd(size)
		sort.Slice(people, func(i, j int) bool { return people[i].Age < people[j].Age })
		fmt.Println(people, sort.SliceIsSorted(people, func(i, j int) bool { return people[i].Name < people[j].Name }))
		sort.SliceStable(people, func(i, j int) bool { return people[i].Age%2 > people[j].Age%2 })
		fmt.Println(people)
		sort.Sort(sort.Reverse(ByName(people)))
		fmt.Println(people)
		slices.SortFunc(people, func(a, b Person) int { return cmp.Or(a.Age-b.Age, strings.Compare(a.Name, b.Name)) })
		fmt.Println(people)
	}
	counts := map[string]int{}
	for word := range strings.SplitSeq("b a c a b a", " ") {
		counts[word]++
	}
	var words []string
	for word := range counts {
		words = append(words, word)
	}
	sort.Strings(words)
	fmt.Println(words, sort.SearchStrings(words, "b"), sort.Search(100, func(n int) bool { return n*n >= 50 }))
}
