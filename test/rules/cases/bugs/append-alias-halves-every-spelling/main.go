package main

import (
	"bytes"
	"fmt"
)

type Page struct {
	keys []int
	next *Page
}

func (p *Page) Split() {
	middle := len(p.keys) / 2
	p.next = &Page{keys: p.keys[middle:]}
	p.keys = p.keys[:middle]
}

func (p *Page) Add(key int) {
	p.keys = append(p.keys, key) // want append-alias as a hint
}

type Hand struct{ cards []int }

func (h *Hand) Draw(card int) {
	h.cards = append(h.cards, card) // want append-alias as a hint
}

func halve(all []int) ([]int, []int) { return all[:len(all)/2], all[len(all)/2:] }

func together() {
	deck := []int{1, 2, 3, 4}
	left, right := deck[:2], deck[2:]
	left = append(left, 9) // want append-alias
	fmt.Println(left, right)
}

func inLoop(deck []int, at int) {
	left, right := deck[:at], deck[at:]
	for card := range 2 {
		left = append(left, card) // want append-alias
	}
	fmt.Println(left, right[0])
}

func byHelper() {
	left, right := halve([]int{1, 2, 3, 4})
	left = append(left, 9) // want append-alias
	fmt.Println(left, right)
}

func byCut() {
	key, value, _ := bytes.Cut([]byte("k=value"), []byte("="))
	key = append(key, "eys"...) // want append-alias
	fmt.Printf("%s %s\n", key, value)
}

func ofArray() {
	deck := [4]int{1, 2, 3, 4}
	left, right := deck[:2], deck[2:]
	left = append(left, 9) // want append-alias
	fmt.Println(left, right)
}

func shortened(deck []int) {
	rest := deck[2:]
	deck = deck[:2]
	deck = append(deck, 9) // want append-alias
	fmt.Println(deck, rest)
}

func dealt() {
	deck := []int{1, 2, 3, 4}
	north, south := Hand{cards: deck[:2]}, Hand{cards: deck[2:]}
	north.Draw(9)
	fmt.Println(north, south)
}

func main() {
	together()
	inLoop([]int{5, 6, 7, 8}, 2)
	byHelper()
	byCut()
	ofArray()
	shortened([]int{1, 2, 3, 4})
	dealt()
	page := &Page{keys: []int{1, 2, 3, 4}}
	page.Split()
	page.Add(9)
	fmt.Println(page.keys, page.next.keys)
}
