package shapes

import (
	"log"
	"net/http"
	"strings"
	"time"
)

type Options struct {
	Dial    func(address string) error
	OnClose func()
}

func Parameter(step func(int) error) func(int) error {
	step = func(n int) error {
		log.Print(n)
		return step(n) // want self-capture
	}
	return step
}

func Middleware(handler http.Handler) http.Handler {
	handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		log.Print(r.URL)
		handler.ServeHTTP(w, r) // want self-capture
	})
	return handler
}

func InLoop(suffixes []string) func(string) string {
	format := strings.TrimSpace
	for _, suffix := range suffixes {
		format = func(text string) string { return format(text) + suffix } // want self-capture
	}
	return format
}

func Field(options *Options) {
	options.Dial = func(address string) error {
		if address == "" {
			return nil
		}
		return options.Dial(address) // want self-capture
	}
}

func ChainedHook(options *Options) {
	options.OnClose = func() {
		if options.OnClose != nil {
			options.OnClose() // want self-capture
		}
		log.Print("closed")
	}
}

var now = time.Now

func Global() {
	now = func() time.Time { return now().Add(time.Hour) } // want self-capture
}

func InOption(cleanUp func()) func() {
	return func() {
		cleanUp = func() {
			defer cleanUp() // want self-capture
			log.Print("done")
		}
	}
}

func Unsubscribes(subscribe func(func()) func()) {
	cancel := func() {}
	cancel = subscribe(func() { cancel() })
}

func RecursiveInLoop(sizes []int) {
	var count func(int)
	for _, size := range sizes {
		count = func(n int) {
			if n < size {
				count(n + 1)
			}
		}
		count(0)
	}
}

func Retries(options *Options, failed func() bool) {
	options.OnClose = func() {
		if failed() {
			options.OnClose()
		}
	}
}

func UsedBeforeItIsWrapped(tries int) string {
	greet := strings.ToUpper
	log.Print(greet("a"))
	greet = func(name string) string {
		if tries++; tries > 5 {
			return ""
		}
		return greet(name + "!") // want self-capture
	}
	return greet("b")
}

func UsedThenRecursive() string {
	trim := strings.TrimSpace
	log.Print(trim(" a"))
	trim = func(text string) string {
		if !strings.HasPrefix(text, "-") {
			return text
		}
		return trim(text[1:])
	}
	return trim("--b")
}

type Clock struct{ now func() time.Time }

func NewClock() *Clock { return &Clock{now: time.Now} }

func (c *Clock) Skew(enabled *bool) {
	c.now = func() time.Time {
		if !*enabled {
			return time.Time{}
		}
		return c.now().Add(time.Hour) // want self-capture
	}
}
