// Goroutines whose output does not depend on the order in which they run.
package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

func generate(ctx context.Context) <-chan int {
	out := make(chan int)
	go func() {
		defer close(out)
		for n := 1; ; n++ {
			select {
			case out <- n:
			case <-ctx.Done():
				return
			}
		}
	}()
	return out
}

func square(in <-chan int, count int) <-chan int {
	out := make(chan int, 1)
	go func() {
		for range count {
			n := <-in
			out <- n * n
		}
		close(out)
	}()
	return out
}

func merge(inputs ...<-chan int) <-chan int {
	out := make(chan int)
	var wg sync.WaitGroup
	for _, in := range inputs {
		wg.Go(func() {
			for n := range in {
				out <- n
			}
		})
	}
	go func() {
		wg.Wait()
		close(out)
	}()
	return out
}

type key struct{}

func contexts() {
	ctx, cancel := context.WithCancelCause(context.WithValue(context.Background(), key{}, "id"))
	numbers := generate(ctx)
	var squares []int
	for n := range merge(square(numbers, 3), square(numbers, 2)) {
		squares = append(squares, n)
	}
	slices.Sort(squares)
	child, stop := context.WithCancel(ctx)
	defer stop()
	cancel(errors.New("enough"))
	<-child.Done()
	fmt.Println(squares, child.Err(), context.Cause(child), child.Value(key{}))

	timed, release := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer release()
	select {
	case <-time.After(time.Minute):
		fmt.Println("slow")
	case <-timed.Done():
		fmt.Println(timed.Err(), errors.Is(timed.Err(), context.DeadlineExceeded))
	}
}

func sharing() {
	var (
		hits   atomic.Int64
		flag   int32
		once   sync.Once
		lock   sync.RWMutex
		seen   sync.Map
		wg     sync.WaitGroup
		totals = map[bool]int{}
	)
	answer := sync.OnceValue(func() int { return int(hits.Add(100)) * 0 })
	for n := range 6 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			once.Do(func() { fmt.Println("first") })
			hits.Add(int64(n + answer()))
			atomic.CompareAndSwapInt32(&flag, 0, 1)
			seen.LoadOrStore(n%2, "x")
			lock.Lock()
			defer lock.Unlock()
			totals[n%2 == 0] += n
		}()
	}
	wg.Wait()
	value, ok := seen.Load(1)
	fmt.Println(hits.Load(), flag, totals, value, ok, lock.TryLock(), lock.TryLock())
}

func signals() {
	cond, ready, done := sync.NewCond(&sync.Mutex{}), false, make(chan struct{})
	go func() {
		cond.L.Lock()
		for !ready {
			cond.Wait()
		}
		cond.L.Unlock()
		close(done)
	}()
	ticker := time.NewTicker(time.Millisecond)
	<-ticker.C
	<-ticker.C
	ticker.Stop()
	cond.L.Lock()
	ready = true
	cond.L.Unlock()
	cond.Broadcast()
	_, open := <-done
	buffered := make(chan string, 1)
	for range 2 {
		select {
		case buffered <- "sent":
		default:
			fmt.Println("full", len(buffered), open)
		}
	}
}

func main() {
	contexts()
	sharing()
	signals()
}
