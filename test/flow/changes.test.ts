import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { FactCache } from '../../server/src/flow/cache';
import { findChanges, type Site } from '../../server/src/flow/changes/changes';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';

/** Each line that is listed for the name at `$0` ends with `// changes`, `// may`, `// out` or `// first`. */
function lists(name: string, code: string): void {
  const go = /import [("](?!m\/|example)/.test(code);
  test(name, go ? needsGo : {}, async () => {
    const at = await fixture(code.includes('//- ') ? code : `package main\n${code}`, { go });
    const found = takeAll(findChanges(new FactCache(), at, at.cursor));
    const actual = found?.sites.map((site) => {
      const { text, lines } = at.fileNamed(site.path).file;
      const line = lines.lineOf(site.start);
      const written = text.slice(lines.startOf(line), lines.endOf(line)).replace(/ \/\/ \w+$/, '');
      return `${written.trim()} // ${markOf(site)}`;
    });
    const expected = code.replace('$0', '').match(/\S.* \/\/ (changes|may|out|first)$/gm) ?? [];
    assert.deepEqual(actual?.sort(), [...expected].sort());
  });
}

function markOf({ group, certain }: Site): string {
  if (group === 'change') return certain ? 'changes' : 'may';
  return group === 'handover' ? 'out' : 'first';
}

lists(
  'every form of assignment to a field, and not to a namesake',
  `type T struct{ $0n, other int }
  type U struct{ n int }
  type Outer struct{ T; p *T }
  func f(t *T, u *U, o Outer, ts []T, xs []int) (r T) {
    t.n = 1 // changes
    t.n += 2 // changes
    t.n-- // changes
    t.other, u.n = t.n, t.n
    for t.n = range xs {} // changes
    o.n++ // changes
    ts[0].n++ // changes
    p := &t.n
    *p = 3 // changes
    p = &t.other
    *p = 4
    n := t.n
    n++
    fresh := T{n: 1} // first
    *t = fresh // changes
    o = Outer{} // changes
    o.p = t
    copy(ts, ts[1:]) // changes
    return *t
  }`,
);

lists(
  'a struct is overwritten where neither its type nor the field is named',
  `type T struct{ $0n int }
  type Holder struct{ inner *T }
  var all []*Holder
  func current() *T { return nil }
  func f() { *all[0].inner = *all[1].inner } // changes
  func g() { *current() = *current() } // changes
  func reset[V any](p *V) { var zero V; *p = zero }
  func read[V any](p *V) V { return *p }
  func h() { reset(current()) } // may
  func i() { read(current()) }
  `,
);

lists(
  'aliases of a slice count, and clones do not',
  `import ("slices"; "sort"; "fmt")
  type Job struct{ id int }
  type Queue struct{ $0jobs []Job }
  func (q *Queue) f(other []Job, c bool) {
    rest := q.jobs[1:]
    slices.Reverse(rest) // changes
    clone := slices.Clone(q.jobs)
    slices.Reverse(clone)
    rest = append([]Job(nil), rest...)
    rest[0].id++
    own := append(q.jobs[:0:0], q.jobs...)
    own[0].id++
    copy(other, q.jobs)
    other[0].id++
    copy(q.jobs, other) // changes
    clear(q.jobs[2:]) // changes
    for _, job := range q.jobs { job.id++ }
    sort.Slice(q.jobs, func(i, j int) bool { return q.jobs[i].id < q.jobs[j].id }) // changes
    fmt.Println(q.jobs, slices.Contains(q.jobs, Job{}))
    _ = slices.DeleteFunc(q.jobs, nil) // changes
    _ = append(q.jobs, Job{}) // may
    kept := q.jobs[:0]
    kept = append(kept, Job{}) // changes
    if c { other = q.jobs }
    other[0] = Job{} // may
    q.jobs = append(q.jobs, Job{}) // changes
  }`,
);

lists(
  'a callee changes it at the call that hands it over',
  `type Queue struct{ $0jobs []int }
  type view struct{ items []int }
  func (v view) zero() { v.items[0] = 0 }
  func fill[T any](s []T, v T) { if len(s) > 0 { s[0] = v; fill(s[1:], v) } }
  func deep(s []int) { fill(s, 1) }
  func sum(s []int) int { s = s[1:]; return s[0] }
  func tail(s []int) []int { return s[1:] }
  func grow(p *[]int) { *p = append(*p, 1) }
  func (q *Queue) push() { q.jobs = append(q.jobs, 1) } // changes
  func f(q *Queue, hook struct{ run func([]int) }) {
    q.push()
    deep(q.jobs) // changes
    deep([]int{sum(q.jobs)})
    tail(q.jobs)[0]++ // changes
    go grow(&q.jobs) // changes
    view{q.jobs}.zero() // changes
    view{nil}.zero()
    hook.run(q.jobs) // out
  }`,
);

lists(
  'getters, callbacks and iterators give it out',
  `import ("iter"; "slices")
  type Job struct{ done bool }
  type Queue struct{ $0jobs []*Job }
  func (q *Queue) Jobs() []*Job { return q.jobs } // out
  func (q *Queue) Each(visit func(*Job)) { for _, job := range q.jobs { visit(job) } } // out
  func (q *Queue) All() iter.Seq[*Job] { return slices.Values(q.jobs) } // out
  func f(q *Queue, other *Job) {
    q.Jobs()[0] = nil // changes
    q.Each(func(job *Job) {
      job.done = true // changes
    })
    for job := range q.All() {
      job.done = false // changes
    }
    clone := slices.Clone(q.jobs)
    clone[0] = nil
    clone[1].done = true // changes
    other.done = true
  }`,
);

lists(
  'what is stored elsewhere may be changed from there',
  `type Config struct{ $0tags map[string]int }
  type Server struct{ labels map[string]int }
  func (s *Server) use(c *Config, out chan map[string]int) {
    s.labels = c.tags // out
    out <- c.tags // out
    delete(c.tags, "a") // changes
  }
  func (s *Server) label() { s.labels["a"]++ } // may
  func (s *Server) drop() { s.labels = nil }
  func build() *Config {
    tags := map[string]int{}
    tags["before"] = 1
    c := &Config{}
    c.tags = tags // changes
    tags["after"] = 1 // changes
    return c
  }`,
);

lists(
  'methods of the field, directly, bound and through interfaces',
  `type Stats struct{ hits int }
  func (s *Stats) Hit() { s.hits++ }
  func (s *Stats) Count() int { return s.hits }
  func (s Stats) Lost() { s.hits++ }
  type Quiet struct{}
  func (Quiet) Take(s *Stats) {}
  type Loud struct{}
  func (Loud) Take(s *Stats) { s.Hit() }
  type Taker interface{ Take(*Stats); }
  type Hitter interface{ Hit(); Count() int }
  type Cache struct{ $0stats Stats }
  func f(c *Cache, t Taker) func() {
    c.stats.Hit() // changes
    c.stats.Count()
    c.stats.Lost()
    var h Hitter = &c.stats
    h.Count()
    h.Hit() // changes
    t.Take(&c.stats) // may
    Quiet{}.Take(&c.stats)
    return c.stats.Hit // may
  }`,
);

lists(
  'decoders, atomics and flags',
  `import ("encoding/json"; "flag"; "fmt"; "sync/atomic")
  type Config struct{ $0Port int64; Name string }
  type File struct{ Configs []Config }
  func load(data []byte, into any) { json.Unmarshal(data, into) }
  func f(c *Config, data []byte) {
    json.Unmarshal(data, c) // may
    json.Unmarshal(data, &c.Port) // changes
    json.Unmarshal(data, &c.Name)
    json.Marshal(c)
    fmt.Sscan("1", &c.Port) // changes
    fmt.Println(c, &c.Port)
    atomic.CompareAndSwapInt64(&c.Port, 0, 1) // changes
    atomic.LoadInt64(&c.Port)
    flag.Int64Var(&c.Port, "p", 0, "") // changes
  }
  func g() {
    var file File
    load(nil, &file) // may
  }`,
);

lists(
  'a decoder leaves an unexported field alone',
  `import "encoding/json"
  type Config struct{ $0port int }
  func f(c *Config) { json.Unmarshal(nil, c) }`,
);

lists(
  'a library calls the methods of the interface that it is given',
  `import "container/heap"
  type Heap []int
  func (h Heap) Len() int { return len(h) }
  func (h Heap) Less(i, j int) bool { return h[i] < h[j] }
  func (h Heap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
  func (h *Heap) Push(x any) { *h = append(*h, x.(int)) }
  func (h *Heap) Pop() any { *h = (*h)[1:]; return nil }
  var $0pending = Heap{1}
  func f() {
    heap.Push(&pending, 1) // changes
    heap.Pop(&pending) // may
    pending.Len()
  }`,
);

lists(
  "a library's own type in an interface has its methods followed once",
  `import ("embed"; "io/fs")
  var $0assets embed.FS
  func f() {
    fs.Sub(assets, "web") // out
  }`,
);

lists(
  'a channel is changed by sending, receiving and closing',
  `type Pool struct{ $0work chan int }
  func drain(c <-chan int) { for range c {} }
  func f(p *Pool) int {
    p.work <- 1 // changes
    select {
    case <-p.work: // changes
    default:
    }
    go drain(p.work) // changes
    close(p.work) // changes
    return len(p.work)
  }`,
);

lists(
  'a variable: closures, pointers to it, and what it was made from',
  `func f(from []int) []int {
    $0xs := from
    from[0] = 1 // changes
    reset := func() {
      xs = nil // changes
    }
    alias := xs
    defer func() {
      alias[0] = 2 // changes
    }()
    { xs := []int{1}; xs[0]++ }
    reset()
    xs = make([]int, 1) // changes
    alias[0] = 3
    return xs // out
  }`,
);

lists(
  'a generic field, in other packages, tests and other builds',
  `//- /m/box/box.go
  package box
  type Box[T any] struct{ $0Items []T }
  func (b *Box[T]) Add(v T) { b.Items = append(b.Items, v) } // changes
  func (b *Box[T]) View() []T { return b.Items } // out
  //- /m/box/box_windows.go
  package box
  func (b *Box[T]) drop() { b.Items = nil } // changes
  //- /m/box/box_test.go
  package box_test
  import "m/box"
  func set(b box.Box[int]) { b.Items[0] = 1 } // changes
  //- /m/main.go
  package main
  import "m/box"
  type other struct{ Items []int }
  func f(b *box.Box[string], o other) {
    b.View()[0] = "" // changes
    o.Items[0] = 1
  }`,
);

lists(
  'an embedded field is changed through what it promotes',
  `type Base struct{ id int }
  func (b *Base) renumber() { b.id++ }
  type User struct{ $0Base; name string }
  func f(u *User) {
    u.id = 1 // changes
    u.renumber() // changes
    u.name = ""
  }`,
);

lists(
  'a global of a library',
  `import "os"
  func f() string { return os.$0Args[0] }
  func g() { os.Args = nil } // changes
  `,
);

lists(
  'what a setter or a constructor is given stays an alias',
  `type Queue struct{ $0jobs []int }
  type Cursor struct{ rest []int }
  var spare = []int{1}
  func New(jobs []int) *Queue { return &Queue{jobs: jobs} } // first
  func (q *Queue) Fill(jobs []int) { q.jobs = append([]int(nil), jobs...) } // changes
  func (q *Queue) Spare() { q.jobs = spare } // changes
  func (q *Queue) Open() *Cursor { return &Cursor{q.jobs} } // out
  func (c *Cursor) Zero() { c.rest[0] = 0 } // may
  func g() { spare[0]++ } // may
  func f(a, b []int) {
    a[0] = 1
    q := New(a)
    a[0] = 2 // changes
    q.Fill(b)
    b[0] = 3
  }`,
);

lists(
  'a missing dependency may do anything with a struct, and a decoder is known by its name',
  `//- /m/main.go
  package main
  import "example.com/missing"
  type Options struct{ $0Level int }
  func f(o *Options) {
    missing.Resolve(o) // out
    missing.Unmarshal(nil, o) // may
    missing.Use(o.Level)
  }`,
);

lists(
  'a pointer to an element is not changed by what is appended',
  `func f(stack []int) {
    $0top := &stack[0]
    _ = append(stack, *top)
    stack[1] = 0 // may
  }`,
);

lists(
  "a dependency's method is followed further than its summary goes",
  `//- /m/go.mod
  module m
  go 1.26
  require example.com/tree v1.0.0
  //- /m/vendor/modules.txt
  # example.com/tree v1.0.0
  ## explicit
  example.com/tree
  //- /m/vendor/example.com/tree/tree.go
  package tree
  type Tree struct{ size int }
  func (t *Tree) Delete() { t.a() }
  func (t *Tree) a() { t.b() }
  func (t *Tree) b() { t.size-- }
  func (t *Tree) Len() int { return t.c() }
  func (t *Tree) c() int { return t.d() }
  func (t *Tree) d() int { return t.size }
  //- /m/main.go
  package main
  import "example.com/tree"
  var $0index *tree.Tree
  func f() {
    index.Delete() // changes
    index.Len()
  }`,
);
