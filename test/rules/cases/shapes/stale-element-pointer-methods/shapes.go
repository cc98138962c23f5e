package methods

import "slices"

type Tab struct {
	Title string
	Edits int
	Tags  []string
}

func (t *Tab) Touch() { t.Edits++ }

type Editor struct {
	tabs    []Tab
	current *Tab
}

func (e *Editor) Open(title string) { e.tabs = append(e.tabs, Tab{Title: title}) }

func (e *Editor) Focus(title string) {
	for i := range e.tabs {
		if e.tabs[i].Title == title {
			tab := &e.tabs[i] // want stale-element-pointer
			e.current = tab
		}
	}
}

func (e *Editor) Type() { e.current.Touch() }

type Index struct {
	tabs    []Tab
	byTitle map[string]*Tab
}

func (x *Index) Add(title string) {
	x.tabs = append(x.tabs, Tab{Title: title})
	x.byTitle[title] = &x.tabs[len(x.tabs)-1] // want stale-element-pointer
}

func (x *Index) Edit(title string) {
	if tab, ok := x.byTitle[title]; ok {
		tab.Edits++
	}
}

type Tally struct {
	counts []int
	active *int
}

func (t *Tally) Select(i int) { t.active = &t.counts[i] } // want stale-element-pointer
func (t *Tally) Prepend()     { t.counts = slices.Insert(t.counts, 0, 0) }
func (t *Tally) Count()       { *t.active++ }

type Book struct{ tabs []Tab }

type Cursor struct{ at *Tab }

func (b *Book) Grow()             { b.tabs = append(b.tabs, Tab{}) }
func (c *Cursor) Move(book *Book) { c.at = &book.tabs[0] } // want stale-element-pointer
func (c *Cursor) Tag(tag string)  { c.at.Tags = append(c.at.Tags, tag) }

type Shelf struct {
	tabs   []Tab
	pinned *Tab
}

func (s *Shelf) find(i int) *Tab { return &s.tabs[i] } // want stale-element-pointer
func (s *Shelf) Pin(i int)       { s.pinned = s.find(i) }
func (s *Shelf) Grow()           { s.tabs = append(s.tabs, Tab{}) }
func (s *Shelf) Edit()           { s.pinned.Edits++ }

type Stack struct {
	tabs []Tab
	top  *Tab
}

func (s *Stack) Push() {
	s.tabs = append(s.tabs, Tab{})
	s.top = &s.tabs[len(s.tabs)-1]
}

func (s *Stack) Edit() { s.top.Edits++ }
