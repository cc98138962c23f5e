package shapes

import (
	"sync"
	"time"
)

type Gauge struct{ Ticks int }

type Bus struct{ handlers []func() }

func (b *Bus) subscribe(handler func()) { b.handlers = append(b.handlers, handler) }

func (b *Bus) publish() {
	for _, handler := range b.handlers {
		handler()
	}
}

func (g *Gauge) tick() { g.Ticks++ }

func (g *Gauge) loop(ticks <-chan time.Time) {
	for range ticks {
		g.tick()
	}
}

func ThroughPointer(ticks <-chan time.Time) Gauge {
	gauge := &Gauge{}
	go gauge.loop(ticks)
	return *gauge // want copy-after-share
}

func Subscribed(bus *Bus) (Gauge, error) {
	var gauge Gauge
	bus.subscribe(func() { gauge.tick() })
	return gauge, nil // want copy-after-share
}

func MethodValue(bus *Bus) Gauge {
	var gauge Gauge
	bus.subscribe(gauge.tick)
	return gauge // want copy-after-share
}

func Appended(gauges []Gauge, ticks <-chan time.Time) []Gauge {
	gauge := Gauge{}
	go func() { gauge.loop(ticks) }()
	gauges = append(gauges, gauge) // want copy-after-share
	return gauges
}

func Timer() (gauge Gauge) {
	time.AfterFunc(time.Second, func() { gauge.Ticks = 1 })
	return // want copy-after-share
}

func Published(bus *Bus) Gauge {
	var gauge Gauge
	bus.subscribe(func() { gauge.Ticks++ })
	bus.publish()
	return gauge
}

func JoinedInLoop(n int) Gauge {
	var gauge Gauge
	var mu sync.Mutex
	done := make(chan bool)
	for range n {
		go func() {
			mu.Lock()
			gauge.Ticks++
			mu.Unlock()
			done <- true
		}()
	}
	for range n {
		<-done
	}
	return gauge
}

type Button struct {
	Presses int
	Press   func()
}

func HoldsItsOwnClosure() Button {
	var button Button
	button.Press = func() { button.Presses++ }
	return button // want copy-after-share
}
