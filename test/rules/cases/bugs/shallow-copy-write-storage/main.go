package main

import (
	"bytes"
	"fmt"
	"math/big"
)

type Money struct{ cents big.Int }

func (m Money) Plus(n int64) Money {
	m.cents.Add(&m.cents, big.NewInt(n)) // want shallow-copy-write
	return m
}

func next(n big.Int) *big.Int {
	return n.Add(&n, big.NewInt(1)) // want shallow-copy-write
}

func main() {
	var a big.Int
	a.SetString("100", 10)
	b := a
	b.Sub(&b, big.NewInt(1)) // want shallow-copy-write
	fmt.Println(next(a), &a, &b)

	var price Money
	price.cents.SetString("500", 10)
	dearer := price.Plus(5)
	sale := price
	sale.cents.SetInt64(1) // want shallow-copy-write
	fmt.Println(&price.cents, &dearer.cents, &sale.cents)

	var head bytes.Buffer
	head.WriteString("to: ")
	other := head
	fmt.Fprint(&other, "bo") // want shallow-copy-write
	head.WriteString("al")
	fmt.Println(head.String(), other.String())

	line := bytes.NewBufferString("abc")
	saved := *line
	saved.Reset()
	saved.WriteString("x") // want shallow-copy-write
	fmt.Println(line, &saved)
}
