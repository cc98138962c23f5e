package shapes

import (
	"fmt"
	"net/http"
	"slices"
	"sync"
)

func TwoGoroutines(base []string) {
	var wg sync.WaitGroup
	wg.Add(2)
	go func() {
		defer wg.Done()
		fmt.Println(append(base, "first"))
	}()
	go func() {
		defer wg.Done()
		all := append(base, "second") // want append-alias
		fmt.Println(all)
	}()
	wg.Wait()
}

func GoroutinesInLoop(names []string) {
	base := make([]string, 0, 4)
	var wg sync.WaitGroup
	for _, name := range names {
		wg.Go(func() {
			fmt.Println(append(base, name)) // want append-alias
		})
	}
	wg.Wait()
}

func work(args []string, name string) {
	args = append(args, name) // want append-alias
	fmt.Println(args)
}

func Workers(base []string) {
	go work(base, "first")
	go work(base, "second")
}

func (l *Logger) Fanned(names []string) {
	for _, name := range names {
		go func(name string) {
			fmt.Println(append(l.fields, name)) // want append-alias
		}(name)
	}
}

func (l *Logger) print(name string) {
	fmt.Println(append(l.fields, name)) // want append-alias
}

func (l *Logger) FannedThroughMethod(names []string) {
	for _, name := range names {
		go func() { l.print(name) }()
	}
}

func (l *Logger) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	fmt.Fprintln(w, append(l.fields, r.Method)) // want append-alias as a hint
}

func Traced(tags ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, append(tags, r.Method)) // want append-alias as a hint
	}
}

func TracedClipped(tags ...string) http.HandlerFunc {
	tags = slices.Clip(tags)
	return func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, append(tags, r.Method))
	}
}

func GoroutinesOnFull(names []string) {
	base := []string{"full"}
	for _, name := range names {
		go func() { fmt.Println(append(base, name)) }()
	}
}

func GoroutinesOnOwnRows(rows [][]string) {
	for _, row := range rows {
		go func() { fmt.Println(append(row, "end")) }()
	}
}

func GoroutinesInTurn(base, names []string) {
	for _, name := range names {
		done := make(chan bool)
		go func() {
			fmt.Println(append(base, name))
			close(done)
		}()
		<-done
	}
}

func labelsOf(name string) []string { return []string{"service", name} }

func FullFromHelper(mux *http.ServeMux) {
	labels := labelsOf("health")
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, append(labels, r.Method))
	})
}
