package shapes

import (
	"errors"
	"fmt"
	"log"
	"testing"
	"unsafe"
)

type Address struct{ City string }

type Person struct {
	Name    string
	Address *Address
}

func newPerson(name string) *Person { return &Person{Name: name} }

func must(ok bool) {
	if !ok {
		fail()
	}
}

func fail() { panic("failed") }

func WrongOperator(p *Person) bool {
	return p == nil && p.Name == "" // want nil-deref
}

func WrongSense(p *Person) bool {
	return p != nil || p.Name == "" // want nil-deref
}

func InMessage(people map[string]*Person, name string) error {
	p := people[name]
	if p == nil {
		return fmt.Errorf("no %s", p.Name) // want nil-deref
	}
	return nil
}

func Field(p *Person) {
	if p.Address == nil {
		p.Address.City = "unknown" // want nil-deref
	}
}

func FieldOfElement(people []*Person) {
	for _, p := range people {
		if p.Address == nil {
			log.Println("no address for", p.Name)
			log.Println(p.Address.City) // want nil-deref
		}
	}
}

func FromConstructor() string {
	p := newPerson("a")
	return p.Address.City // want nil-deref
}

func NamedResult() (p *Person) {
	p.Name = "a" // want nil-deref
	return
}

func AfterLoop(p *Person, next func(*Person) *Person) string {
	for p != nil {
		p = next(p)
	}
	return p.Name // want nil-deref
}

func Scalar() {
	var n *int
	*n = 1 // want nil-deref
}

func AfterFatal(t *testing.T, p *Person) string {
	if p == nil {
		t.Fatal("no person")
	}
	return p.Name
}

func AfterHelperThatPanics(p *Person) string {
	var found *Person
	if p != nil {
		found = p
	} else {
		fail()
	}
	must(true)
	return found.Name
}

func SetByCallee(p *Person, load func(*Person)) string {
	if p.Address == nil {
		load(p)
		return p.Address.City
	}
	return ""
}

func SetByAs(err error) string {
	var target *wrapped
	if errors.As(err, &target) {
		return target.text
	}
	return ""
}

type wrapped struct{ text string }

func (w *wrapped) Error() string { return w.text }

func TwoResultsOfOneCall(next func() *Person) string {
	previous := next()
	for {
		current := next()
		if current.Address == nil {
			return previous.Address.City
		}
		previous = current
	}
}

func SetByGoroutine(done chan bool) string {
	var p *Person
	go func() {
		p = &Person{}
		done <- true
	}()
	<-done
	return p.Name
}

func SizeOnly[T any]() uintptr {
	var p *T
	return unsafe.Sizeof(*p)
}

type session struct{ user string }

type mailbox struct{ letter *session }

func (m *mailbox) take() *session {
	letter := m.letter
	m.letter = nil
	return letter
}

func takenBeforeItWasCleared() string {
	box := &mailbox{letter: &session{}}
	return box.take().user
}
