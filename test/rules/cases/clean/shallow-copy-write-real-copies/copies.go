// Package copies holds clones, numbers and buffers whose changes leave the original alone.
package copies

import (
	"bytes"
	"maps"
	"math/big"
	"net/http"
	"slices"
)

func Deep(grid [][]int) [][]int {
	next := slices.Clone(grid)
	for i := range next {
		next[i] = slices.Clone(next[i])
	}
	next[0][0] = 1
	return next
}

func Outer(lists map[string][]int) map[string][]int {
	next := maps.Clone(lists)
	next["a"] = []int{1}
	next["a"][0] = 2
	return next
}

func Arrays(grid [][2]int) [][2]int {
	next := slices.Clone(grid)
	next[0][1] = 1
	return next
}

func Header(h http.Header) http.Header {
	next := h.Clone()
	next["A"][0] = "b"
	return next
}

func Fresh() (*big.Int, *big.Int) {
	var zero big.Int
	a, b := zero, *big.NewInt(2)
	a.Add(&a, &b)
	b.Neg(&b)
	return &a, b.Add(&b, &zero)
}

func StoredBack(totals map[string]big.Int, n *big.Int) {
	total := totals["a"]
	total.Add(&total, n)
	totals["a"] = total
}

func OnlyRead(n *big.Int) int {
	seen := *n
	return seen.Cmp(n)
}

type Account struct{ Balance big.Int }

func Detached(a *Account) Account {
	twin := *a
	twin.Balance = big.Int{}
	twin.Balance.Set(&a.Balance)
	return twin
}

func EmptyBuffer() string {
	var first bytes.Buffer
	second := first
	second.WriteString("a")
	first.WriteString("b")
	return first.String() + second.String()
}

func Moved(b *bytes.Buffer) string {
	taken := *b
	*b = bytes.Buffer{}
	taken.WriteString("!")
	return taken.String()
}

func SetBack(n *big.Int) {
	twice := *n
	twice.Add(&twice, &twice)
	n.Set(&twice)
}
