package shapes

import "encoding/json"

type Cache struct {
	limit int
	hits  map[string]int
}

func NewCache() *Cache { return &Cache{hits: map[string]int{}} }

func NewBoundedCache(limit int) *Cache {
	return &Cache{
		limit: limit,
	}
}

func (c *Cache) Hit(key string) {
	c.hits[key]++ // want nil-map-write
}

func (c *Cache) HitIfUnbounded(key string) {
	if c.limit == 0 {
		c.hits[key]++
	}
}

type Bag[T comparable] struct{ Counts map[T]int }

func NewBag[T comparable]() *Bag[T] { return new(Bag[T]) }

func (b *Bag[T]) Put(item T) {
	b.Counts[item]++ // want nil-map-write
}

type Form struct {
	Name   string
	Fields map[string]string
}

func newForm(name string) (*Form, error) {
	form := new(Form)
	form.Name = name
	return form, nil
}

type Page struct{ form *Form }

func (p *Page) Fill(key, value string) {
	p.form.Fields[key] = value // want nil-map-write
}

type Profile struct {
	Name string
	Tags map[string]bool
}

type Account struct{ Profile *Profile }

func NewProfile() *Profile { return &Profile{Name: "new"} }

func LoadAccount(data []byte) (account Account, err error) {
	err = json.Unmarshal(data, &account)
	return account, err
}

func (p *Profile) Tag(tag string) { p.Tags[tag] = true }

type Worker struct {
	name string
	Jobs map[int]bool
}

func NewWorker() *Worker { return &Worker{name: "idle"} }

func (w *Worker) Start() { w.Jobs = map[int]bool{} }

func (w *Worker) Take(id int) { w.Jobs[id] = true }

type Labels struct {
	owner string
	ByKey map[string]string
}

func NewLabels(owner string) Labels { return Labels{owner: owner} }

func (l *Labels) Set(key, value string) {
	if l.ByKey == nil {
		l.ByKey = map[string]string{}
	}
	l.ByKey[key] = value
}

func (l *Labels) Mark(key string) {
	l.ByKey[key] = "" // want nil-map-write
}

func (l *Labels) Rename(key, value string) {
	if _, ok := l.ByKey[key]; ok {
		l.ByKey[key] = value
	}
}

type folder struct {
	name string
	kids map[string]*folder
}

func newFolder(name string) *folder { return &folder{name: name, kids: map[string]*folder{}} }
func newLeaf(name string) *folder   { return &folder{name: name} }

func (f *folder) add(kid *folder) { f.kids[kid.name] = kid }

func (f *folder) adopt(kid *folder) {
	f.kids[kid.name] = kid // want nil-map-write
}

func graft(f *folder) { f.adopt(newFolder("b")) }

func Grow() {
	root := newFolder("root")
	leaf := newLeaf("a")
	root.add(leaf)
	graft(leaf)
}

type Note struct {
	Title string
	Meta  map[string]string
}

type NoteOption func(*Note)

func NewNote(options ...NoteOption) *Note {
	note := &Note{}
	for _, option := range options {
		option(note)
	}
	return note
}

func WithAuthor(name string) NoteOption {
	return func(n *Note) {
		if n.Meta == nil {
			n.Meta = map[string]string{}
		}
		n.Meta["author"] = name
	}
}

func WithTopic(topic string) NoteOption {
	return func(n *Note) {
		n.Meta["topic"] = topic // want nil-map-write
	}
}
