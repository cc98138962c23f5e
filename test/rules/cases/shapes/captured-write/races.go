package shapes

import (
	"context"
	"net/http"
	"sync"
)

func fetch(int) (string, error) { return "", nil }
func check(int) error           { return nil }

func appended(ids []int) (names []string) {
	var wg sync.WaitGroup
	for _, id := range ids {
		wg.Go(func() {
			name, _ := fetch(id)
			names = append(names, name) // want captured-write
		})
	}
	wg.Wait()
	return names
}

func workers(jobs chan int, failures chan error) {
	var err error
	work := func() {
		for job := range jobs {
			err = check(job) // want captured-write
			if err != nil {
				failures <- err
			}
		}
	}
	for i := 0; i < 4; i++ {
		go work()
	}
}

func limited(ids []int) map[int]bool {
	seen := map[int]bool{}
	room := make(chan struct{}, 4)
	for _, id := range ids {
		room <- struct{}{}
		go func() {
			defer func() { <-room }()
			seen[id] = true // want captured-write
		}()
	}
	return seen
}

func afterUnlock(mu *sync.RWMutex, ids chan int) (total, most int) {
	for id := range ids {
		go func() {
			mu.Lock()
			mu.Unlock()
			total += id // want captured-write
			mu.RLock()
			defer mu.RUnlock()
			if id > most {
				most = id // want captured-write
			}
		}()
	}
	return
}

type Ledger struct {
	mu    sync.Mutex
	lines map[int]int
	sum   int
}

func (l *Ledger) add(n int) { l.lines[n]++ }

func (l *Ledger) addLocked(n int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sum += n
}

func throughMethod() {
	l := &Ledger{lines: map[int]int{}}
	for n := range 3 {
		go l.add(n) // want captured-write
		go l.addLocked(n)
	}
}

func (l *Ledger) field(ns []int) {
	for _, n := range ns {
		go func() {
			l.sum += n // want captured-write
		}()
	}
}

type Job struct {
	ID   int
	Tags map[string]int
	Hits []int
}

func tag(job Job)      { job.Tags["id"] = job.ID }
func hit(job Job)      { job.Hits[0]++ }
func increment(n *int) { *n++ }

func handed(base Job) {
	count := 0
	for id := range 3 {
		job := base
		job.ID = id
		go tag(job)          // want captured-write
		go hit(job)          // want captured-write
		go increment(&count) // want captured-write
	}
}

var visits int

func global() {
	for range 3 {
		go func() {
			visits++ // want captured-write
		}()
	}
}

func withStarter(done chan bool) int {
	count := 0
	go func() {
		count++ // want captured-write
		done <- true
	}()
	count++
	<-done
	return count
}

func throughLocalFunction(ids []int) []int {
	var all []int
	record := func(id int) {
		all = append(all, id) // want captured-write
	}
	for _, id := range ids {
		go func() { record(id) }()
	}
	return all
}

func traced(next http.Handler, layers []func(http.Handler) http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for _, layer := range layers {
			next = layer(next) // want captured-write
		}
		next.ServeHTTP(w, r)
	})
}

type Endpoint interface{ Handle(path string) error }

var routes []func(string) error

func route(handler func(string) error) { routes = append(routes, handler) }

func registered(endpoint Endpoint, layer func(Endpoint) Endpoint) {
	route(func(path string) error {
		endpoint = layer(endpoint) // want captured-write
		return endpoint.Handle(path)
	})
}

func rateLimited(ctx context.Context, limiter interface{ Wait(context.Context) }, tags map[int]bool) {
	for id := range 3 {
		go func() {
			limiter.Wait(ctx)
			tags[id] = true // want captured-write
		}()
	}
}

func tick(hits []int, slot int) { hits[slot]++ }

func tickAll(hits []int) {
	for i := range hits {
		hits[i]++
	}
}

func elements(first, second, third []int) {
	for id := range 3 {
		go tick(first, 0)  // want captured-write
		go tickAll(second) // want captured-write
		go tick(third, id)
	}
}

func listen(events chan int, open map[int]bool) {
	for id := range events {
		delete(open, id)
	}
}

func twoListeners(left, right chan int, open map[int]bool) {
	go listen(left, open)  // want captured-write
	go listen(right, open) // want captured-write
}

func inBatches(batches [][]int) int {
	var wg sync.WaitGroup
	sum := 0
	for _, batch := range batches {
		for _, n := range batch {
			wg.Go(func() { sum += n }) // want captured-write
		}
		wg.Wait()
	}
	return sum
}

func sign(request http.Request) { request.Header.Set("signed", "yes") }

func byLibrary(request *http.Request) {
	for range 3 {
		go sign(*request) // want captured-write
	}
}

func byLiteral(next func(string) string) func(string) string {
	return func(text string) string {
		inner := next
		next = func(text string) string { return inner(text) + "!" } // want captured-write
		return next(text)
	}
}
