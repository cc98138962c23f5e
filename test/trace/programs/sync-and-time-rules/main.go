package main

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

func try(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func builders() {
	var first, second strings.Builder
	first.Grow(10)
	try(func() { copied := first; copied.WriteString("x") })
	try(func() { second.WriteByte('a'); second = first; second.Grow(1) })
	try(func() { second.Reset(); second.WriteRune('é') })
	try(func() { first.Grow(-1) })
	first.WriteString("more than sixteen bytes")
	fmt.Println(first.Cap(), second.Cap(), second.Len(), second.String())
}

func values() {
	var box atomic.Value
	try(func() { box.Store(nil) })
	fmt.Println(box.CompareAndSwap(1, 2), box.CompareAndSwap(nil, 1), box.Swap(2))
	try(func() { box.Store("one") })
	try(func() { box.Swap("one") })
	try(func() { box.CompareAndSwap("one", 1) })
	try(func() { box.CompareAndSwap("one", "two") })

	var seen sync.Map
	seen.Store("a", 1)
	fmt.Println(seen.CompareAndSwap("a", 1, 2), seen.CompareAndDelete("a", 1), seen.CompareAndDelete("a", 2))
}

func timers() {
	try(func() { time.NewTicker(0) })
	try(func() { time.NewTicker(time.Hour).Reset(-1) })
	try(func() { new(time.Timer).Stop() })
	try(func() { new(time.Ticker).Stop() })
	try(func() { new(time.Ticker).Reset(1) })
	timer := time.NewTimer(time.Millisecond)
	time.Sleep(5 * time.Millisecond)
	fmt.Println(len(timer.C), cap(timer.C), timer.Stop(), time.Tick(0) == nil)

	outer, cancel := context.WithDeadline(context.Background(), time.Now().Add(time.Millisecond))
	defer cancel()
	inner, cancelInner := context.WithTimeout(outer, time.Hour)
	defer cancelInner()
	<-inner.Done()
	fmt.Println(inner.Err())
}

func waiting() {
	var group sync.WaitGroup
	group.Go(runtime.Goexit)
	group.Wait()

	cond := sync.NewCond(new(sync.Mutex))
	cond.Signal()
	try(func() { copied := *cond; copied.Broadcast() })

	var lock sync.RWMutex
	lock.RLock()
	group.Go(func() { lock.Lock(); fmt.Println("writer"); lock.Unlock() })
	for lock.TryRLock() {
		lock.RUnlock()
		runtime.Gosched()
	}
	group.Go(func() { lock.RLocker().Lock(); fmt.Println("reader"); lock.RUnlock() })
	runtime.Gosched()
	lock.RUnlock()
	group.Wait()
}

func main() {
	builders()
	values()
	timers()
	waiting()
}
