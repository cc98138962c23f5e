package main

import (
	"fmt"
	"slices"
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
