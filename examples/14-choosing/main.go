// Lesson 14: choosing between T and *T
//
// Start with T. Choose *T when others must see your
// changes, when nil should mean "none", when the type
// holds a mutex, or when it is large and you have
// measured that copying it matters.
package main

import "fmt"

// Any 5 cents is as good as another, so Money is a
// value.
type Money struct{ Cents int }

func (m Money) Plus(n Money) Money { return Money{m.Cents + n.Cents} }

// There is one of each account, so everyone points to
// it.
type Account struct {
	Balance Money
	Limit   *Money // nil means no limit, which is not a limit of 0
}

// Try: click the receiver, and see what the light bulb
// offers.
func (a *Account) Deposit(m Money) {
	a.Balance = a.Balance.Plus(m)
}

// Fix: a copy of a slice shares enough already
// (needless-pointer).
func payAll(accounts *[]*Account, m Money) {
	for _, account := range *accounts {
		account.Deposit(m)
	}
}

// Step: the Money is copied each time, and the Account
// never is.
func main() {
	ada := &Account{Limit: &Money{500}}
	staff := []*Account{ada, {}}
	wage := Money{100}

	payAll(&staff, wage)
	fmt.Println(ada.Balance, wage)     // prints: {100} {100}
	fmt.Println(staff[1].Limit == nil) // prints: true
}
