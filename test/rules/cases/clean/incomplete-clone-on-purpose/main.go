package main

import (
	"fmt"
	"slices"
	"strconv"
	"sync"
)

type Ticket struct {
	ID, Title, Owner string
}

// Clone gives a ticket that still needs an ID.
func (t *Ticket) Clone() *Ticket { return &Ticket{Title: t.Title, Owner: t.Owner} }

type Grid struct {
	Cells []int
	// Shared by all copies.
	Palette []string
}

func (g *Grid) Clone() *Grid {
	twin := *g
	twin.Cells = slices.Clone(g.Cells)
	return &twin
}

type Word struct {
	Text   string
	length int
}

func (w *Word) Clone() *Word { return &Word{Text: w.Text} }

func (w *Word) Len() int {
	if w.length == 0 {
		w.length = len(w.Text)
	}
	return w.length
}

type Number struct {
	Text, Unit string
	once       sync.Once
	value      int
}

func (n *Number) Clone() *Number { return &Number{Text: n.Text, Unit: n.Unit} }

func (n *Number) Value() int {
	n.once.Do(func() { n.value, _ = strconv.Atoi(n.Text) })
	return n.value
}

type Pair struct{ A, B int }

func (p *Pair) copyRest(to *Pair) { to.B = p.B }

func (p *Pair) Clone() *Pair {
	twin := &Pair{A: p.A}
	p.copyRest(twin)
	return twin
}

func main() {
	fmt.Println(new(Ticket).Clone(), new(Grid).Clone(), new(Word).Clone().Len(), new(Pair).Clone())
}
