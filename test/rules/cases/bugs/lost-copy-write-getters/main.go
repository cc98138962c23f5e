package main

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
)

type Limits struct{ Max int }

type Server struct {
	limits Limits
	tags   map[string]string
}

func (s *Server) Limits() Limits                 { return s.limits }
func (s *Server) SetLimits(limits Limits)        { s.limits = limits }
func (s *Server) Tags() map[string]string        { return maps.Clone(s.tags) }
func (s *Server) SetTags(tags map[string]string) { s.tags = tags }

func page(r *http.Request) {
	r.URL.Query().Add("page", "2") // want lost-copy-write
	r.URL.Query().Del("old")       // want lost-copy-write
}

func sorted(u *url.URL) {
	q := u.Query()
	if q.Get("sort") == "" {
		q.Set("sort", "name") // want lost-copy-write
	}
}

func main() {
	r := &http.Request{URL: &url.URL{RawQuery: "old=1"}}
	page(r)
	sorted(r.URL)
	fmt.Println(r.URL)

	s := &Server{tags: map[string]string{}}
	limits := s.Limits()
	limits.Max = 3            // want lost-copy-write
	s.Tags()["zone"] = "west" // want lost-copy-write
	fmt.Println(s.limits, s.tags)
}
