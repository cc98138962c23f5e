package shapes

import (
	"net/http"
	"net/url"
	"slices"
	"sort"
)

type User struct{ Name string }

type Store struct {
	users  map[int]User
	scores []int
	owner  *User
}

func (s *Store) Find(id int) (User, bool) {
	user, ok := s.users[id]
	return user, ok
}

func (s *Store) Scores() []int { return slices.Clone(s.scores) }
func (s *Store) Live() []int   { return s.scores }

func (s *Store) Owner() *User {
	owner := *s.owner
	return &owner
}

func dropped(s *Store, u *url.URL, pairs map[string]string) {
	if user, ok := s.Find(1); ok {
		user.Name = "ada" // want lost-copy-write
	}
	s.Scores()[0] = 1      // want lost-copy-write
	sort.Ints(s.Scores())  // want lost-copy-write
	s.Owner().Name = "bo"  // want lost-copy-write
	u.Query()["a"] = nil   // want lost-copy-write
	delete(u.Query(), "a") // want lost-copy-write
	q := u.Query()
	for key, value := range pairs {
		q.Add(key, value) // want lost-copy-write
	}
}

func used(s *Store, u *url.URL, w http.ResponseWriter, send func(url.Values)) (string, []int) {
	s.Live()[0] = 1
	w.Header().Set("a", "b")
	q := u.Query()
	q.Set("a", "b")
	u.RawQuery = q.Encode()
	other := u.Query()
	other.Del("a")
	send(other)
	later := u.Query()
	defer send(later)
	later.Set("c", "d")
	scores := s.Scores()
	sort.Ints(scores)
	user, _ := s.Find(1)
	user.Name += "!"
	return user.Name, scores
}

func named(u *url.URL) (q url.Values) {
	q = u.Query()
	q.Set("a", "b")
	return
}

func inClosure(u *url.URL) func() string {
	q := u.Query()
	q.Set("a", "b")
	return func() string { return q.Encode() }
}

func inStruct(u *url.URL) *http.Request {
	q := u.Query()
	r := &http.Request{Form: q}
	q.Set("a", "b")
	return r
}

func eachRound(u *url.URL, send func(string)) {
	q := u.Query()
	for {
		send(q.Encode())
		q.Set("page", "next")
	}
}
