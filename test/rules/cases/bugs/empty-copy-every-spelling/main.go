package main

import "fmt"

type Deck struct{ cards []int }

func (d *Deck) Clone() *Deck {
	clone := &Deck{}
	copy(clone.cards, d.cards) // want empty-copy
	return clone
}

func declared(src []int) []int {
	var dst []int
	copy(dst, src) // want empty-copy
	return dst
}

func counted(src []int) ([]int, int) {
	dst := []int{}
	n := copy(dst, src) // want empty-copy
	return dst, n
}

func roomy(src []int) []int {
	dst := make([]int, 0, 16)
	copy(dst, src) // want empty-copy
	return dst
}

func thenAppended(src []int) []int {
	dst := make([]int, 0, len(src)+1)
	copy(dst, src) // want empty-copy
	dst = append(dst, 9)
	return dst
}

func gathered(rows [][]int) []int {
	all := make([]int, 0)
	for _, row := range rows {
		copy(all, row) // want empty-copy
	}
	return all
}

func truncated(buf []byte, text string) []byte {
	buf = buf[:0]
	copy(buf, text) // want empty-copy
	return buf
}

func inField(src []int) Deck {
	deck := Deck{cards: make([]int, 0, len(src))}
	copy(deck.cards, src) // want empty-copy
	return deck
}

func main() {
	src := []int{1, 2}
	fmt.Println((&Deck{src}).Clone(), declared(src), roomy(src), thenAppended(src), inField(src))
	fmt.Println(counted(src))
	fmt.Println(gathered([][]int{src, src}), string(truncated([]byte("old"), "new")))
}
