package shapes

import (
	"fmt"
	"strings"
	"sync"
)

type Account struct {
	mu      sync.Mutex
	balance int
}

type Bank struct {
	accounts map[string]Account
	main     Account
	once     sync.Once
}

func (a *Account) deposit(n int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.balance += n
}

func (b *Bank) LocksACopy() {
	mu := b.main.mu // want lock-copy
	mu.Lock()
	defer mu.Unlock()
}

func (b *Bank) FromMap(name string) int {
	account := b.accounts[name] // want lock-copy
	account.mu.Lock()
	defer account.mu.Unlock()
	return account.balance
}

func (b *Bank) Snapshot() Account {
	return b.main // want lock-copy
}

func Printed(a *Account) {
	fmt.Println(*a) // want lock-copy
}

func InLiteral(n int) {
	var wg sync.WaitGroup
	wg.Add(n)
	go func(wg sync.WaitGroup) { // want lock-copy
		wg.Done()
	}(wg)
	wg.Wait()
}

func Forked() (string, string) {
	var first strings.Builder
	first.WriteString("a")
	second := first // want lock-copy
	second.WriteString("b")
	return first.String(), second.String()
}

func Built() Account {
	var a Account
	a.balance = 5
	return a
}

func newAccount() *Account { return &Account{} }

func FromFreshResult(b *Bank) { b.main = *newAccount() }

func Unknown(b *Bank, clone func() *Account) { b.main = *clone() }
