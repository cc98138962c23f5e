// Package wider holds deletions, splits, stacks and copies that overwrite nothing still in use.
package wider

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

type List struct {
	items []string
	kept  [][]string
	print func([]string)
}

func (l *List) Add(item string) { l.items = append(l.items, item) }

func (l *List) StoredBack(i int) {
	l.items = slices.Delete(l.items, i, i+1)
	fmt.Println(l.items)
}

func (l *List) StoredLater(i int) {
	rest := slices.Delete(l.items, i, i+1)
	fmt.Println(len(l.items) - len(rest))
	l.items = rest
}

func (l *List) less(i int) []string { return slices.Delete(l.items, i, i+1) }

func (l *List) StoredByCaller(i int) { l.items = l.less(i) }

func OfClone(all []int) ([]int, []int) { return slices.Compact(slices.Clone(all)), all }

func InsertedInFull() ([]int, []int) {
	all := []int{1, 2}
	return slices.Insert(all, 0, 0), all
}

func OnlyCounted(all []int) bool { return len(slices.Compact(all)) == len(all) }

func BeforeTheCut(all []int) ([]int, int) {
	rest := slices.Delete(all, 1, 2)
	return rest, all[0]
}

func CappedHalf(all []int, at int) ([]int, []int) {
	left, right := all[:at:at], all[at:]
	return append(left, 0), right
}

func SecondHalfGrows(all []int, at int) ([]int, []int) {
	left, right := all[:at], all[at:]
	return left, append(right, 0)
}

func OverTheSeparator(line []byte, at int) ([]byte, []byte) {
	key, value := line[:at], line[at+1:]
	return append(key, 0), value
}

func OverTheCutSeparator(line []byte) ([]byte, []byte) {
	key, value, _ := bytes.Cut(line, []byte("="))
	return append(key, 0), value
}

func Rejoined(all []int, at int) []int {
	left, right := all[:at], all[at+1:]
	return append(left, right...)
}

func DoneWithSecondHalf(all []int, at int) []int {
	left, right := all[:at], all[at:]
	fmt.Println(right)
	return append(left, 0)
}

func grown(row []int) []int { return append(row, 0) }

func CalleeGetsCapped(all []int) ([]int, []int) { return grown(all[:1:1]), all }

func CalleeRefills(buffer []int) int { return len(grown(buffer[:0])) + buffer[0] }

func CalleeReplaces(all []int) []int {
	all = grown(all[:1])
	return all
}

func (l *List) ClonedWhenKept(depth int) {
	l.items = append(l.items, "step")
	l.kept = append(l.kept, slices.Clone(l.items))
	if depth > 0 {
		l.ClonedWhenKept(depth - 1)
	}
	l.items = l.items[:len(l.items)-1]
}

func JoinedWhenKept(steps []string) (seen []string) {
	var path []string
	for _, step := range steps {
		path = append(path, step)
		seen = append(seen, strings.Join(path, "/"))
		path = path[:len(path)-1]
	}
	return seen
}

func StartedAfresh(words []string) (lines [][]string) {
	var line []string
	for _, word := range words {
		line = append(line, word)
		if word == "." {
			line = line[:len(line)-1]
			lines = append(lines, line)
			line = nil
		}
	}
	return lines
}

func (l *List) cloned() *List {
	child := *l
	child.items = slices.Clone(l.items)
	return &child
}

func (l *List) shallow() *List {
	child := *l
	return &child
}

func ClonedChildren(l *List) (*List, *List) {
	a, b := l.cloned(), l.cloned()
	a.Add("a")
	b.Add("b")
	return a, b
}

func ChildrenOnlyRead(l *List) int { return len(l.shallow().items) + len(l.shallow().items) }

func ChildrenOfFull() (*List, *List) {
	l := &List{items: []string{"full"}}
	a, b := l.shallow(), l.shallow()
	a.Add("a")
	b.Add("b")
	return a, b
}

func OneChildAtATime(l *List, names []string) {
	for _, name := range names {
		child := l.shallow()
		child.Add(name)
		fmt.Println(child.items)
	}
}

func ChangedAndStoredBack(l *List) {
	next := *l
	next.Add("a")
	*l = next
	l.Add("b")
}

func NewPrinter() *List { return &List{print: func(items []string) { fmt.Println(items) }} }

func (l *List) HandlerOnlyReads(item string) { l.print(append(l.items, item)) }

func (l *List) with(item string) []string { return append(l.items, item) }

func (l *List) CallerOnlyReads() string { return strings.Join(l.with("x"), " ") }

func (l *List) CallerStoresBack() { l.items = l.with("x") }

func TwoWorkLists(start int, links map[int][]int) {
	open := []int{start}
	var next []int
	for len(open) > 0 {
		at := open[len(open)-1]
		open = open[:len(open)-1]
		next = append(next, at)
		open = append(open, links[at]...)
	}
	open = next
	fmt.Println(open)
}

func OfEmpty() ([]int, []int) {
	empty := []int{}
	return slices.Compact(empty), empty
}

type Arena struct{ heap []byte }

func (a *Arena) View() *Arena {
	view := *a
	return &view
}

func (a *Arena) Reserve(n int) { a.heap = append(a.heap, make([]byte, n)...) }

type Saver struct {
	head, tail []byte
	reports    [][]byte
}

func (s *Saver) Bytes() []byte { return append(s.head, s.tail...) }

func (s *Saver) Report() { s.reports = append(s.reports, s.Bytes()) }

type CycleError struct{ path []string }

func (e *CycleError) Error() string { return strings.Join(e.path, " > ") }

func FirstCycle(links map[string][]string, name string, path []string) error {
	if slices.Contains(path, name) {
		return &CycleError{path: path}
	}
	path = append(path, name)
	for _, next := range links[name] {
		if err := FirstCycle(links, next, path); err != nil {
			return err
		}
	}
	return nil
}

func lessOne(row []int) []int {
	if len(row) == 0 {
		return row
	}
	return row[:len(row)-1]
}

func ShortenedThenGrown(all []int) ([]int, []int) {
	head := all[:2]
	head = lessOne(head)
	head = grown(head)
	return head, all[2:]
}
