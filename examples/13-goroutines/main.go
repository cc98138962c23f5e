// Lesson 13: goroutines and channels
//
// Each goroutine has its own stack, and pointers can
// cross between them. A send copies the value into the
// channel. If that value is a pointer, sender and
// receiver then share what it points to.
package main

import "fmt"

type Order struct{ Cups int }

// Hover: orders. It is the caller's channel, as a map
// would be.
func takeOrders(orders chan *Order) {
	var order Order // on the heap
	for cups := 1; cups <= 2; cups++ {
		order.Cups = cups
		// Fix: both sends point to the one order
		// (reused-object).
		orders <- &order
	}
	close(orders)
}

// Step: the picture shows one way for the goroutines to
// take turns.
func main() {
	orders := make(chan *Order, 2)
	takeOrders(orders)

	// Hover: total, which main shares with the
	// goroutine.
	total := 0 // on the heap
	done := make(chan bool)
	go func() {
		for order := range orders {
			total += order.Cups
		}
		done <- true
	}()

	// Without this wait, reading total would be a data
	// race.
	<-done
	fmt.Println(total) // prints: 4 (after the fix: 3)
}

// Read on: captured-write, escapes-lock.
