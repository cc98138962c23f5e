package shapes

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"sync"
	"time"
)

type Limits struct{ Low, High int }

type Session struct {
	name    string
	hits    int
	closed  bool
	limits  Limits
	seen    time.Time
	log     bytes.Buffer
	tags    []string
	options map[string]string
	parent  *Session
}

func (l *Limits) widen(by int) { l.High += by }

func describe(s *Session) string { return s.name }

func each(n int, visit func(int)) {
	for i := range n {
		visit(i)
	}
}

func (s Session) OtherFieldsAreRead() string {
	s.hits++ // want lost-receiver-write
	return fmt.Sprint(s.name, s.limits.Low)
}

func (s Session) AddressWentToAReader() {
	fmt.Println(describe(&s))
	s.hits = 0 // want lost-receiver-write
}

func (s Session) PassedOnAfterwards() {
	s.hits = 0
	fmt.Println(describe(&s))
}

func (s Session) InsideSwitch(command string) error {
	switch command {
	case "close":
		s.closed = true // want lost-receiver-write
	case "touch":
		s.seen = time.Now() // want lost-receiver-write
	default:
		return errors.New(s.name)
	}
	return nil
}

func (s Session) InsideClosure(n int) {
	each(n, func(i int) {
		s.hits += i // want lost-receiver-write
	})
}

func (s Session) InsideDeferredClosure() {
	defer func() {
		s.closed = true // want lost-receiver-write
	}()
	fmt.Println(s.name)
}

func (s Session) InsideGoroutine(done chan<- bool) {
	go func() {
		s.closed = true // want lost-receiver-write
		done <- true
	}()
}

func (s Session) InLoop(values []int) {
	for _, v := range values {
		s.hits += v                            // want lost-receiver-write
		s.tags = append(s.tags, fmt.Sprint(v)) // want lost-receiver-write
	}
}

func (s Session) OneFeedsTheNext() {
	s.hits++                   // want lost-receiver-write
	s.limits.High = s.hits * 2 // want lost-receiver-write
}

func (s Session) ThroughMethodOfField() {
	s.limits.widen(3) // want lost-receiver-write
}

func (s Session) ThroughBuffer(line string) {
	s.log.WriteString(line) // want lost-receiver-write
}

func (s Session) MadeOnFirstUse(key, value string) {
	if s.options == nil {
		s.options = map[string]string{} // want lost-receiver-write
	}
	s.options[key] = value
}

func (s Session) Whole() {
	s = Session{name: s.name} // want lost-receiver-write
}

func (s Session) ReadOnlyAfterFatal(bad bool) {
	s.hits = 1 // want lost-receiver-write
	if bad {
		log.Fatal("bad")
	}
}

func (s Session) OneOfTwoResults(text string) (err error) {
	s.seen, err = time.Parse(time.RFC3339, text) // want lost-receiver-write
	return err
}

func (s Session) ThroughLocalPointer() {
	limits := &s.limits
	limits.Low = 0 // want lost-receiver-write
}

type Guarded struct {
	mu    *sync.Mutex
	count int
}

func (g Guarded) UnderLock() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.count++ // want lost-receiver-write
}

type Level int

func (l Level) Set(text string) error {
	l = Level(len(text)) // want lost-receiver-write
	return nil
}

func (s Session) ReadByDeferredClosure() {
	defer func() { fmt.Println(s.hits) }()
	s.hits++
}

func (s Session) ReadByGoroutine() {
	go func() { fmt.Println(s.hits) }()
	s.hits++
}

func (s Session) ReadByHelper() string {
	s.name = "preview"
	return describe(&s)
}

func (s Session) KeptByChild(child *Session) {
	child.parent = &s
	s.hits++
}

func (s Session) BoundAsMethodValue() func() string {
	s.hits = 3
	return s.OtherFieldsAreRead
}

func (s Session) ReadInNextIteration(n int) {
	for range n {
		fmt.Println(s.hits)
		s.hits++
	}
}

func (s Session) ThroughPointerField() {
	s.parent.hits++
	s.parent.limits.widen(1)
}

func (s Session) Printed() {
	s.name = "hidden"
	fmt.Println(&s)
}

func (s Session) SharedMap() map[string]string {
	options := map[string]string{}
	s.options = options
	s.options["a"] = "b"
	return options
}
