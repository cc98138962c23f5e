import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { findingsOf } from '../support/findings';
import { type Builder, cursorIn, fixes, refuses, resultsSatisfyGo } from '../support/fixes';

/** The preferred fix of the file's first finding. */
const preferred: Builder = ({ site }) => findingsOf(new FactCache(), site)[0]!.fixes()[0]!;

fixes(
  'each of two goroutines gets its own variable, and the shared one goes',
  preferred,
  `
func $0f(check func() error, both func() (int, error)) {
-	var err error
	go func() {
-		if err = check(); err != nil {
+		if err := check(); err != nil {
			println(err)
		}
	}()
	go func() {
+		var err error
		_, err = both()
		println(err)
	}()
}
`,
);

refuses(
  'a variable that carries a result out of the goroutines stays where it is',
  preferred,
  `
func $0f(check func() error, done chan bool) (err error) {
	for range 2 {
		go func() {
			err = check()
			done <- err == nil
		}()
	}
	<-done
	return err
}
`,
  /the shared `err` is read at/,
);

const GUARDED = `
type Stats struct{ ByKind map[string]int }

type Hub struct {
	mu    sync.RWMutex
	stats Stats
}

func (h *Hub) Count(kind string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stats.ByKind[kind]++
}
`;

fixes(
  'a getter takes the lock, and clones the map inside the struct that it returns',
  preferred,
  `
-import "sync"
+import (
+	"maps"
+	"sync"
+)
${GUARDED}
func (h *Hub) $0Stats() Stats {
-	return h.stats
+	h.mu.RLock()
+	defer h.mu.RUnlock()
+	stats := h.stats
+	stats.ByKind = maps.Clone(stats.ByKind)
+	return stats
}
`,
);

fixes(
  'a default in a field is copied, and the receiver is not',
  preferred,
  `
type Style struct{ Size int }

var defaultStyle = &Style{Size: 12}

type Page struct{ style *Style }

func New() *Page { return &Page{style: defaultStyle} }

func (p *Page) $0Enlarge() {
+	p.style = new(*p.style)
	p.style.Size = 24
}
`,
);

fixes(
  'a level that is a copy already is not copied again',
  preferred,
  `
+import "maps"
+
type Style struct{ Marks map[string]int }

var defaultStyle = &Style{Marks: map[string]int{"a": 1}}

func $0f() *Style {
	style := new(*defaultStyle)
+	style.Marks = maps.Clone(style.Marks)
	style.Marks["b"] = 2
	return style
}
`,
);

const CACHED = `
type Lamp struct{ Watts []int }

func (l *Lamp) DeepCopy() *Lamp { return &Lamp{Watts: append([]int(nil), l.Watts...)} }

type Lamps interface {
	// List gives them all. Objects returned here must be treated as read-only.
	List() []*Lamp
}
`;

fixes(
  'a cached object is copied once, before the loop that changes it',
  preferred,
  `${CACHED}
func $0f(lamps Lamps, save func(*Lamp)) {
	for _, lamp := range lamps.List() {
+		lamp = lamp.DeepCopy()
		for i := range lamp.Watts {
			lamp.Watts[i] = 40
		}
		save(lamp)
	}
}
`,
);

test('the copy is not preferred where the list is expected to show the write', async () => {
  const body = 'all := lamps.List(); for _, lamp := range all { lamp.Watts = nil }; return all';
  const fix = preferred(await cursorIn(`${CACHED}\nfunc $0f(lamps Lamps) []*Lamp { ${body} }`));
  assert.match(fix.title, /may change behaviour: `all` no longer shows the write/);
});

test('nor where, before Go 1.26, it would be a variable that nothing reads', async () => {
  const source = `//- /m/go.mod
module m

go 1.21
//- /m/main.go
package m
type Style struct{ Size int }
var defaultStyle = &Style{Size: 12}
func $0f() { style := defaultStyle; style.Size = 24 }
`;
  assert.match(preferred(await cursorIn(source)).title, /nothing reads the copy/);
});

resultsSatisfyGo();
