package main

import "fmt"

type Stop struct{ Delay, Seats int }

type Route struct{ stops [3]Stop }

func (s *Stop) Hold(minutes int) { s.Delay += minutes }

func (r *Route) byMethod() {
	for i, stop := range r.stops { // want range-array-copy
		if i+1 < len(r.stops) {
			r.stops[i+1].Hold(stop.Delay)
		}
	}
}

func (r *Route) otherField() {
	for i, stop := range r.stops {
		if i+1 < len(r.stops) {
			r.stops[i+1].Seats = stop.Delay
		}
	}
}

func firstTurn() (seen []int) {
	a := [3]int{1, 2, 3}
	for i, v := range a { // want range-array-copy
		if i == 0 {
			a[1], a[2] = 20, 30
		}
		seen = append(seen, v)
	}
	return seen
}

func sieve() (primes []int) {
	var crossed [12]bool
	for n, isCrossed := range crossed { // want range-array-copy
		if n < 2 || isCrossed {
			continue
		}
		primes = append(primes, n)
		for multiple := n * n; multiple < len(crossed); multiple += n {
			crossed[multiple] = true
		}
	}
	return primes
}

func carry(digits *[3]int) {
	for i, digit := range *digits { // want range-array-copy
		if next := i + 1; next < len(digits) {
			digits[next] += digit / 10
			digits[i] = digit % 10
		}
	}
}

func shift() [3]int {
	a := [3]int{1, 2, 3}
	for i, v := range a {
		if i < 2 {
			a[i+1] = v
		}
	}
	return a
}

func rotate() [3]int {
	a := [3]int{1, 2, 3}
	for i, v := range a {
		a[(i+1)%3] = v * 2
	}
	return a
}

func main() {
	route := &Route{[3]Stop{{Delay: 1}, {Delay: 1}, {Delay: 1}}}
	route.byMethod()
	route.otherField()
	digits := [3]int{10, 9, 0}
	carry(&digits)
	fmt.Println(route.stops, firstTurn(), sieve(), digits, shift(), rotate())
}
