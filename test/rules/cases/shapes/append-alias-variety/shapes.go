package variety

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"
)

type Config struct {
	name string
	tags []string
}

func valueCopies() {
	base := Config{tags: make([]string, 0, 8)}
	a := base
	b := base // want append-alias
	a.tags = append(a.tags, "a")
	b.tags = append(b.tags, "b")
	fmt.Println(a, b)
}

func (c Config) Child(name string) Config {
	child := c // want append-alias as a hint
	child.name = name
	return child
}
func (c *Config) Tag(t string) { c.tags = append(c.tags, t) }

func valueChildren() {
	var root Config
	root.Tag("a")
	root.Tag("b")
	root.Tag("c")
	x := root.Child("x")
	y := root.Child("y")
	x.Tag("1")
	y.Tag("2")
	fmt.Println(x.tags, y.tags)
}

func loopCopies(parent *Config, names []string) []Config {
	var out []Config
	for _, n := range names {
		child := *parent // want append-alias
		child.tags = append(child.tags, n)
		out = append(out, child)
	}
	return out
}

func (c *Config) sub() *Config { d := *c; return &d } // want append-alias as a hint

func viaMap(c *Config) map[string]*Config {
	m := map[string]*Config{}
	for _, n := range []string{"a", "b"} {
		s := c.sub()
		s.tags = append(s.tags, n)
		m[n] = s
	}
	return m
}

func Permute(nums []int) (res [][]int) {
	path := make([]int, 0, len(nums))
	used := make([]bool, len(nums))
	var dfs func()
	dfs = func() {
		if len(path) == len(nums) {
			res = append(res, path)
			return
		}
		for i, n := range nums {
			if used[i] {
				continue
			}
			used[i] = true
			path = append(path, n) // want append-alias
			dfs()
			path = path[:len(path)-1]
			used[i] = false
		}
	}
	dfs()
	return
}

func Subsets(nums []int) (res [][]int) {
	cur := []int{}
	var dfs func(int)
	dfs = func(i int) {
		if i == len(nums) {
			res = append(res, cur[:])
			return
		}
		cur = append(cur, nums[i]) // want append-alias
		dfs(i + 1)
		cur = cur[:len(cur)-1]
		dfs(i + 1)
	}
	dfs(0)
	return
}

var trail []int
var trails [][]int

func walkGlobal(n int) {
	if n == 0 {
		trails = append(trails, trail)
		return
	}
	for i := range 2 {
		trail = append(trail, i) // want append-alias
		walkGlobal(n - 1)
		trail = trail[:len(trail)-1]
	}
}

func Safe(nums []int) (res [][]int) {
	var cur []int
	var dfs func(int)
	dfs = func(i int) {
		if i == len(nums) {
			tmp := make([]int, len(cur))
			copy(tmp, cur)
			res = append(res, tmp, append([]int(nil), cur...), append(cur[:0:0], cur...))
			return
		}
		cur = append(cur, nums[i])
		dfs(i + 1)
		cur = cur[:len(cur)-1]
	}
	dfs(0)
	return
}

func Best(nums []int) (best []int) {
	var cur []int
	var dfs func(int)
	dfs = func(i int) {
		if len(cur) > len(best) {
			best = cur
		}
		for ; i < len(nums); i++ {
			cur = append(cur, nums[i]) // want append-alias
			dfs(i + 1)
			cur = cur[:len(cur)-1]
		}
	}
	dfs(0)
	return
}

func splitAtSeparator() {
	path := []byte("AAAA/BBBBBBBBB")
	sep := bytes.IndexByte(path, '/')
	dir1 := path[:sep]
	dir2 := path[sep+1:]
	fmt.Println(string(dir1), string(dir2))
	dir1 = append(dir1, "suffix"...) // want append-alias
	path = bytes.Join([][]byte{dir1, dir2}, []byte{'/'})
	fmt.Println(string(path))
}

func splitAcrossTest(all []string) {
	mid := len(all) / 2
	first := all[:mid]
	fmt.Println("split")
	if mid == 0 {
		return
	}
	second := all[mid:]
	first = append(first, "x") // want append-alias
	fmt.Println(strings.Join(first, ","), strings.Join(second, ","))
}

func splitThenRanged(all []string) {
	first, second := all[:len(all)/2], all[len(all)/2:]
	first = append(first, "x") // want append-alias
	for _, s := range second {
		fmt.Println(s, first)
	}
}

func splitInside() {
	all := []int{1, 2, 3, 4, 5}
	a, b := all[0:2], all[2:4]
	c := append(a, 7) // want append-alias
	fmt.Println(b, c)
}

func grow(s []int) []int { return append(s, 1) } // want append-alias

func splitGrownByCallee(all []int) {
	a, b := all[:2], all[2:]
	a = grow(a)
	fmt.Println(a, b)
}

func push(s *[]int) { *s = append(*s, 1) } // a known miss

func grownThroughPointer(all []int) {
	a := all[:2]
	push(&a)
	fmt.Println(a, all)
}

func inner(s []int) []int { return append(s, 1) } // want append-alias
func outer(s []int) []int { return inner(s) }
func twoDown() {
	all := []int{1, 2, 3}
	fmt.Println(outer(all[:1]), all)
}

func showPadded(s []int) { s = append(s, 0); fmt.Println(s) } // want append-alias
func partOfArray() {
	a := [4]int{1, 2, 3, 4}
	showPadded(a[:2])
	fmt.Println(a)
}

func batch(s []int) { s = append(s, -1); fmt.Println(s) } // want append-alias
func batches(all []int) {
	for i := 0; i < len(all); i += 2 {
		batch(all[i : i+2])
	}
}

func chunked(all []int) {
	for i := 0; i+2 <= len(all); i += 2 {
		fmt.Println(append(all[i:i+2], -1)) // want append-alias
	}
}

func oldAfterFilter() {
	s := []int{1, 2, 3}
	t := slices.DeleteFunc(s, func(n int) bool { return n == 1 }) // want append-alias
	fmt.Println(len(t), s[len(s)-1])
}

func oldInMap(m map[string][]int) {
	t := slices.Delete(m["a"], 0, 1) // a known miss
	fmt.Println(t, m["a"])
}

func oldAfterCompact() {
	s := []int{3, 1, 1}
	slices.Sort(s)
	n := len(slices.Compact(s)) // want append-alias
	fmt.Println(n, s[2])
}

func oldBehindWindow() {
	s := []int{3, 1, 1}
	t := slices.Delete(s[1:], 0, 1) // a known miss
	fmt.Println(t, s)
}

func resultsOfGoroutines() {
	base := make([]int, 0, 10)
	base = append(base, 1)
	var wg sync.WaitGroup
	var a, b []int
	wg.Add(2)
	go func() { defer wg.Done(); a = append(base, 2) }()
	go func() { defer wg.Done(); b = append(base, 3) }() // want append-alias
	wg.Wait()
	fmt.Println(a, b)
}

func passedToGoroutines() {
	base := make([]int, 0, 10)
	out := make([][]int, 2)
	var wg sync.WaitGroup
	for i := range 2 {
		wg.Add(1)
		go func(s []int) {
			defer wg.Done()
			s = append(s, i) // want append-alias
			out[i] = s
		}(base)
	}
	wg.Wait()
	fmt.Println(out)
}

func namedLiteral(base []int) {
	var wg sync.WaitGroup
	run := func(n int) {
		defer wg.Done()
		fmt.Println(append(base, n)) // want append-alias
	}
	wg.Add(2)
	go run(1)
	go run(2)
	wg.Wait()
}

var defaults = make([]string, 0, 8)

func goroutinesOnGlobal() {
	var wg sync.WaitGroup
	for _, n := range []string{"a", "b"} {
		wg.Go(func() { fmt.Println(append(defaults, n)) }) // want append-alias
	}
	wg.Wait()
}

type Store struct {
	prefix []byte
	keys   [][]byte
}

func (k *Store) key(id string) []byte { return append(k.prefix, id...) } // want append-alias

func twoKeys() {
	k := Store{prefix: make([]byte, 1, 16)}
	a := k.key("a")
	b := k.key("b")
	fmt.Println(a, b)
}

type Path struct{ segs []string }

func (p Path) Join(s string) []string { return append(p.segs, s) } // want append-alias

func joinEach(p Path, names []string) (all [][]string) {
	for _, n := range names {
		all = append(all, p.Join(n))
	}
	return
}

type Tree struct{ segs []string }

func (q *Tree) Each(names []string, visit func([]string)) {
	for _, n := range names {
		visit(append(q.segs, n)) // want append-alias
	}
}

func collectEach(q *Tree) (all [][]string) {
	q.Each([]string{"a", "b"}, func(s []string) { all = append(all, s) })
	return
}

type Scope struct{ hooks []func() }

func (s *Scope) OnExit(hook func()) { s.hooks = append(s.hooks, hook) }

func (s *Scope) View() *Scope { return &Scope{hooks: s.hooks} }

func padsLastChunk(all []int) {
	for i := 0; i < len(all); i += 2 {
		chunk := all[i:min(i+2, len(all))]
		if len(chunk) < 2 {
			chunk = append(chunk, 0)
		}
		fmt.Println(chunk)
	}
}

func fillsByteArray() {
	var header [4]byte
	_ = append(header[:2], 1, 2)
	fmt.Println(header)
}
