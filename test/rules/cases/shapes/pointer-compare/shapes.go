package shapes

import (
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"slices"
	"time"
)

type Cell struct{ X, Y int }

type Key struct {
	Name string
	Zone *string
}

type NotFound struct{ Name string }

func (e *NotFound) Error() string { return e.Name }

type Coded struct{ Code int }

func (e *Coded) Error() string        { return "coded" }
func (e *Coded) Is(target error) bool { return true }

func newCell(x, y int) *Cell { return &Cell{x, y} }

func errorsMadeToCompare(err error) bool {
	if err == errors.New("closed") { // want pointer-compare
		return true
	}
	if err == (&NotFound{}) { // want pointer-compare
		return true
	}
	return errors.Is(err, &NotFound{}) // want pointer-compare
}

func errorThatDecides(err error) bool { return errors.Is(err, &Coded{1}) }

func searched(cells []*Cell, seen map[*Cell]bool) bool {
	delete(seen, &Cell{1, 1}) // want pointer-compare
	if seen[newCell(1, 2)] {  // want pointer-compare
		return true
	}
	return slices.Contains(cells, &Cell{}) // want pointer-compare
}

func deduplicated(xs []int) (unique int) {
	seen := map[*Cell]bool{}
	for _, x := range xs {
		cell := &Cell{X: x}
		if _, ok := seen[cell]; !ok { // want pointer-compare
			seen[cell] = true
			unique++
		}
	}
	return unique
}

func keyWithPointer(cache map[Key]int, name, zone string) int {
	key := Key{Name: name, Zone: &zone}
	return cache[key] // want pointer-compare
}

func storedFirst(index map[*Cell]int, edges map[*Cell][]int) int {
	cell, other := &Cell{}, &Cell{}
	index[cell] = 1
	edges[other] = append(edges[other], 1)
	return index[cell]
}

type Board struct{ selected *Cell }

func (b *Board) pick(cell *Cell) { b.selected = cell }

func handedOver(b *Board, pick func(*Cell)) (bool, bool) {
	first, second := newCell(0, 0), newCell(0, 1)
	b.pick(first)
	pick(second)
	return b.selected == first, b.selected == second
}

func earlierRound(b *Board) (n int) {
	var last *Cell
	for x := range 3 {
		cell := newCell(x, 0)
		if last == b.selected {
			n++
		}
		b.selected, last = cell, cell
	}
	return n
}

var none = &Cell{}

func sentinel() bool { return newCell(0, 0) == none }

func lesson() (bool, bool, bool) {
	x, y := 1, 1
	p, q := &x, &y
	a, b := newCell(1, 1), newCell(1, 1)
	return p == q, a == b, *a == *b
}

func mustDiffer(cell *Cell) *Cell {
	twin := newCell(cell.X, cell.Y)
	if twin == cell {
		panic("no copy")
	}
	return twin
}

func noSize(p *struct{}) bool { return p == new(struct{}) }

func times(t time.Time) bool { return t == time.Now() }

func isOneOf(p, q *int) bool { return p == q }

func sameAndNot() (bool, bool) {
	p, q := new(1), new(1)
	return isOneOf(p, q), isOneOf(p, p)
}

func inLiterals() (bool, bool, bool) {
	a, b, c := &Cell{}, &Cell{}, &Cell{}
	seen, list := map[*Cell]bool{a: true}, []*Cell{b}
	grown := append(list, c)
	return seen[a], slices.Contains(list, b), slices.Contains(grown, c)
}

func amongKeys() (found int) {
	cell := &Cell{}
	seen := map[*Cell]bool{cell: true}
	for key := range seen {
		if key == cell {
			found++
		}
	}
	for key := range maps.Keys(seen) {
		if key == cell {
			found++
		}
	}
	for _, other := range slices.Collect(slices.Values([]*Cell{cell})) {
		if other == cell {
			found++
		}
	}
	return found
}

func addressOfParameter(index map[*Cell]int, cell Cell) int {
	if n, ok := index[&cell]; ok { // want pointer-compare
		return n
	}
	index[&cell] = len(index)
	return index[&cell]
}

type Quota struct{ Max *int }

func decode(data []byte) (Quota, error) {
	var quota Quota
	if err := json.Unmarshal(data, &quota); err != nil {
		return Quota{}, err
	}
	return quota, nil
}

func decodedHere(old Quota, data []byte) bool {
	var next Quota
	if json.Unmarshal(data, &next) != nil {
		return false
	}
	return old.Max != next.Max // want pointer-compare
}

func decodedByHelper(old Quota, data []byte) bool {
	next, _ := decode(data)
	return old == next // want pointer-compare
}

func decodedAndCopied(old Quota, data []byte) (bool, bool, bool) {
	next, _ := decode(data)
	saved := next
	layered := old
	json.Unmarshal(data, &layered)
	empty, _ := decode(data)
	return saved.Max == next.Max, layered.Max == old.Max, empty == Quota{}
}

type Spec struct {
	Replicas *int32 `json:"replicas,omitempty"`
}

func Scaled(from, to *Spec) bool {
	return from.Replicas != to.Replicas // want pointer-compare
}

func Replaced(spec Spec, change func(Spec) Spec, reset bool) bool {
	next := spec
	if reset {
		next = change(spec)
	}
	return next.Replicas != spec.Replicas
}

type Fill struct{ left, right *float64 }

func (f *Fill) Set(left, right float64) { f.left, f.right = &left, &right }

func (f *Fill) Width() float64 {
	if f.left == f.right { // want pointer-compare
		return *f.left
	}
	return *f.left + *f.right
}

type Handle struct{ refs *int }

func Open() Handle { return Handle{refs: new(int)} }

func (h Handle) Retain() { *h.refs++ }

func (h Handle) SameAs(other Handle) bool { return h.refs == other.refs }

func marked(seen map[*Cell]bool, cell *Cell) bool {
	return seen[cell] // want pointer-compare
}

func alike(a, b *Cell) bool {
	return a == b // want pointer-compare
}

func markedFirst(seen map[*Cell]bool, cell *Cell) bool {
	seen[cell] = true
	return seen[cell]
}

func throughHelpers(seen map[*Cell]bool) bool {
	return marked(seen, &Cell{}) || alike(newCell(1, 1), newCell(1, 1)) || markedFirst(seen, &Cell{})
}

func bigNumbers(n *big.Int) bool {
	one := big.NewInt(1)
	return n == one // want pointer-compare
}

func storedInEarlierRound() bool {
	seen, cell := map[*Cell]bool{}, &Cell{}
	for range 2 {
		if seen[cell] {
			return true
		}
		seen[cell] = true
	}
	return false
}

func isSame(a, b *Cell) bool { return a == b }

func calledAsValue(cell *Cell) bool {
	test := isSame
	return test(cell, cell) || isSame(&Cell{}, cell)
}

func comesBack(wrap func(*Cell) any) (bool, bool, bool) {
	a, b, c := &Cell{}, &Cell{}, &Cell{}
	queue := make(chan *Cell, 1)
	queue <- b
	get := func() *Cell { return c }
	return wrap(a).(*Cell) == a, <-queue == b, get() == c
}
