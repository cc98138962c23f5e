// Lesson 6: maps
//
// A map value refers to a table. Copying it, or passing
// it, gives a second way to the same table. Reading an
// entry gives a copy.
package main

import "fmt"

type Stock struct{ Count int }

// Hover: shop. It needs no * to change the caller's
// entries.
func deliver(shop map[string]Stock, name string) {
	shop[name] = Stock{Count: 10}
}

// An entry has no address, so shop[name].Count-- would
// not compile. Try it, and read the warning.
func sell(shop map[string]Stock, name string) {
	stock := shop[name]
	// Fix: the copy has to go back in the map
	// (lost-copy-write).
	stock.Count--
}

// Step: into deliver. Three arrows lead to one table.
func main() {
	shop := map[string]Stock{}
	same := shop
	deliver(same, "tea")
	fmt.Println(shop) // prints: map[tea:{10}]

	// A missing key gives the zero value, and adds no
	// entry.
	jam, found := shop["jam"]
	fmt.Println(jam, found, len(shop)) // prints: {0} false 1

	sell(shop, "tea")
	fmt.Println(shop["tea"]) // prints: {10} (after the fix: {9})
}

// Read on: stale-decode, reused-object.
