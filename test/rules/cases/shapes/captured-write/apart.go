package shapes

import (
	"net/http"
	"sync"
	"sync/atomic"
)

func ownPieces(jobs []Job, pointers []*int, counts []int) {
	for i, job := range jobs {
		go tag(job)
		go increment(pointers[i])
		go increment(&counts[i])
		go hit(Job{Hits: counts[i : i+1]})
		go tag(Job{Tags: map[string]int{}})
		go func() { jobs[i].ID = i }()
		go func() { job.ID = i }()
	}
}

func madeEarlier() {
	var jobs []Job
	for range 3 {
		jobs = append(jobs, Job{Tags: map[string]int{}})
	}
	for _, job := range jobs {
		go tag(job)
	}
}

func ownFields(job *Job, pair []int) {
	go func() { job.ID, pair[0] = 1, 1 }()
	go func() { job.Hits, pair[1] = nil, 2 }()
}

func chosen(names []string) {
	var first, left int
	var won atomic.Bool
	var winner string
	for i, name := range names {
		go func() {
			if i == 0 {
				first = 1
			}
			if won.CompareAndSwap(false, true) {
				winner = name
			}
		}()
		if name == "left" {
			go func() { left = len(winner) }()
		}
	}
	println(first, left)
}

func channelAsLock(turn chan bool) {
	count := 0
	for range 3 {
		go func() {
			turn <- true
			count++
			<-turn
		}()
	}
	println(count)
}

func oneAtATime() {
	count := 0
	turn := make(chan bool, 1)
	for range 3 {
		turn <- true
		go func() {
			count++
			<-turn
		}()
	}
	println(count)
}

func joinedEachRound() (count int) {
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() { count++ })
		wg.Wait()
	}
	return
}

func relay() {
	stage := 0
	ready := make(chan bool)
	go func() { stage = 1; close(ready) }()
	go func() { <-ready; stage = 2 }()
	println(stage)
}

func eitherOr(fast bool) (err error) {
	if fast {
		go func() { err = check(1) }()
	}
	if !fast {
		go func() { err = check(2) }()
	}
	return
}

func lockedByCaller(ids []int) (all []int) {
	var mu sync.Mutex
	record := func(id int) { all = append(all, id) }
	for _, id := range ids {
		go func() {
			mu.Lock()
			record(id)
			mu.Unlock()
		}()
	}
	return
}

func wrappedOnce(next http.Handler, layer func(http.Handler) http.Handler) http.HandlerFunc {
	wrapped := false
	return func(w http.ResponseWriter, r *http.Request) {
		if !wrapped {
			next, wrapped = layer(next), true
		}
		next.ServeHTTP(w, r)
	}
}

type state func(rune) state

func machine(current state) func(rune) {
	return func(r rune) { current = current(r) }
}

func accumulator(seen []int) func(int) []int {
	return func(n int) []int {
		seen = append(seen, n)
		return seen
	}
}

func (l *Ledger) prepare() {
	if l.lines == nil {
		l.lines = map[int]int{}
	}
}

func preparedAlready(l *Ledger) {
	for range 3 {
		go l.prepare()
	}
}

func passedAround(workers int) {
	count := 0
	turns := make([]chan bool, workers)
	for id := range workers {
		turns[id] = make(chan bool)
		go func() {
			for {
				<-turns[id]
				count++
				turns[(id+1)%workers] <- true
			}
		}()
	}
	turns[0] <- true
}
