/** A program with an assumption (line 12), a warning (lines 16 to 18), a call, output and a long array. */
export const restockProgram = `package main

import "fmt"

type Shop struct {
	closed bool
	stock  []int
}

// restock fills the shelves.
func restock(shop *Shop) {
	if shop.closed {
		return
	}
	stock := []int{4, 9}
	first := &stock[0]
	stock = append(stock, 7)
	*first = 0
	shop.stock = stock
}

func swap(a, b *int) {
	*a, *b = *b, *a
}

func main() {
	x, y := 1, 2
	swap(&x, &y)
	fmt.Println(x, y)
	long := make([]int, 500)
	long[0] = x
}
`;
