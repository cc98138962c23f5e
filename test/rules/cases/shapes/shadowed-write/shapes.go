package shapes

import (
	"fmt"
	"os"
	"strconv"
)

type Store struct{ path string }

var store *Store

func open(path string) (*Store, error) { return &Store{path}, nil }

func init() {
	store, err := open("data") // want shadowed-write
	if err != nil {
		panic(err)
	}
	fmt.Println(store.path)
}

func Path() string { return store.path }

func NamedResult(text string) (n int, err error) {
	if text != "" {
		n, err := strconv.Atoi(text) // want shadowed-write
		if err != nil {
			return 0, err
		}
		fmt.Println(n)
	}
	return
}

func BothBranches(path string) []byte {
	var data []byte
	if path == "-" {
		data := []byte("none") // want shadowed-write
		fmt.Println(len(data))
	} else {
		data, err := os.ReadFile(path) // want shadowed-write
		fmt.Println(len(data), err)
	}
	return data
}

func InClosure(run func(func())) int {
	var total int
	run(func() {
		total := 5 // want shadowed-write
		fmt.Println(total)
	})
	return total
}

func ZeroToReturn(texts []string) int {
	var result int
	if len(texts) > 0 {
		result := len(texts[0])
		return result
	}
	return result
}

func AssignedLater(texts []string) int {
	var size int
	for _, text := range texts {
		size := len(text)
		fmt.Println(size)
	}
	size = len(texts)
	return size
}

var name string

func First(names []string) string {
	name := names[0]
	return name
}

func Last(names []string) string {
	name := names[len(names)-1]
	return name
}

func Default() string { return name }

func ZeroWhenNotFound(texts []string) (size int, ok bool) {
	for _, text := range texts {
		if size := len(text); size > 0 {
			return size, true
		}
	}
	return
}
