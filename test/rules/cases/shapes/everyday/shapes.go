//go:build go1.20

// Package shapes holds the mistakes in the forms that services and tools tend to give them.
package shapes

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/url"
	"os"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

type Container struct {
	Name   string
	Env    []string
	Limits map[string]int
	Ready  *bool
	Status struct{ Phase string }
}
type Pod struct {
	Spec struct{ Containers []Container }
}

func inject(c *Container, v string) { log.Println("inject", c.Name); c.Env = append(c.Env, v) }

func setDefaults(c *Container) {
	if c.Limits == nil {
		c.Limits = map[string]int{}
	}
	if c.Name == "" {
		c.Name = "x"
	}
	c.Limits["cpu"] = 1
}

func (c *Container) SetName(n string) *Container { c.Name = n; return c }

func (c *Container) SetChecked(n string) error {
	if n == "" {
		return errors.New("empty")
	}
	c.Name = n
	return nil
}

func InjectedWithLog(p *Pod) {
	for _, c := range p.Spec.Containers {
		inject(&c, "a") // want unsaved-copy
	}
}

func Defaulted(p *Pod) {
	for _, c := range p.Spec.Containers {
		setDefaults(&c) // want unsaved-copy
	}
}

func Chained(p *Pod) {
	for _, c := range p.Spec.Containers {
		c.SetName("a") // want lost-range-write
	}
}

func OtherFieldLogged(p *Pod) {
	for _, c := range p.Spec.Containers {
		c.Status.Phase = "x" // want lost-range-write
		log.Printf("updated %s", c.Name)
	}
}

func GrownAndSorted(p *Pod) {
	for _, c := range p.Spec.Containers {
		c.Env = append(c.Env, "a")
		sort.Strings(c.Env)
	}
}

func CheckedSetter(p *Pod) error {
	for _, c := range p.Spec.Containers {
		if err := c.SetChecked("a"); err != nil { // want unsaved-copy
			return err
		}
	}
	return nil
}

func DecodedIntoElement(p *Pod, data []byte) {
	c := p.Spec.Containers[0]
	json.Unmarshal(data, &c.Status) // want unsaved-copy
}

func LastElement(p *Pod) {
	cs := p.Spec.Containers
	last := cs[len(cs)-1]
	last.Env = append(last.Env, "x") // want lost-copy-write
}

type Client struct {
	mu      sync.RWMutex
	token   string
	expires time.Time
	conn    io.Closer
	hits    int64
	headers http.Header
}
type Lite struct {
	token   string
	conn    io.Closer
	hits    int64
	headers http.Header
	q       url.Values
	cache   map[string]int
	items   []int
	once    *sync.Once
}

func NewLite() Lite { return Lite{cache: map[string]int{}} }

func (l Lite) Close() error {
	if l.conn != nil {
		err := l.conn.Close()
		l.conn = nil // want lost-receiver-write
		return err
	}
	return nil
}

func (l Lite) Hit() { atomic.AddInt64(&l.hits, 1) } // want lost-receiver-write
func (l Lite) SetHeader(k, v string) {
	if l.headers == nil {
		l.headers = http.Header{} // want lost-receiver-write
	}
	l.headers.Set(k, v)
}

func (l Lite) UnmarshalJSON(b []byte) error {
	var s string
	if err := json.Unmarshal(b, &s); err != nil {
		return err
	}
	l.token = s // want lost-receiver-write
	return nil
}

func (l Lite) Decode(b []byte) error {
	return json.Unmarshal(b, &l.token) // want lost-receiver-write
}

func (l Lite) Pop() int {
	n := len(l.items)
	x := l.items[n-1]
	l.items = l.items[:n-1] // want lost-receiver-write
	return x
}

func (l Lite) Init() {
	l.once.Do(func() { l.token = "x" }) // want lost-receiver-write
}

func (l Lite) Token(fetch func() (string, error)) (string, error) {
	if l.token != "" {
		return l.token, nil
	}
	t, err := fetch()
	if err != nil {
		return "", err
	}
	l.token = t // want lost-receiver-write as a hint
	return l.token, nil
}

func (l Lite) Next() int64 {
	l.hits++ // a known miss: the result may be all that is wanted
	return l.hits
}

func (l *Lite) Replace(b []byte) error {
	var tmp Lite
	if err := json.Unmarshal(b, &tmp); err != nil {
		return err
	}
	l = &tmp // want lost-reassign
	return nil
}

func (l *Lite) Conv(o *Lite) { l = (*Lite)(o) } // want lost-reassign

type List []string

func (s List) Set(v string) error { s = append(s, v); return nil } // want lost-receiver-write
func (s *List) Put(v string) {
	t := append(*s, v)
	s = &t // want lost-reassign
}

func RequestReplaced(w http.ResponseWriter, r *http.Request) {
	r = r.WithContext(context.Background()) // want lost-reassign
}

func NilHeader() {
	var h http.Header
	h.Set("a", "b") // want nil-map-write
}

func HeaderOfLiteral() {
	req := &http.Request{}
	req.Header["a"] = nil // want nil-map-write
}

func ClosedWhenNil(u string) error {
	resp, err := http.Get(u)
	if resp == nil {
		defer resp.Body.Close() // want nil-deref
	}
	return err
}

func DecodedIntoNil(data []byte) error {
	var c *Container
	if err := json.Unmarshal(data, c); err != nil {
		return err
	}
	fmt.Println(c.Name) // want nil-deref
	return nil
}

func NilFlagField() {
	var c Container
	*c.Ready = true // want nil-deref
}

func NilWaitGroup() {
	var wg *sync.WaitGroup
	wg.Add(1) // want nil-deref
}

func NilReceiver() {
	var c *Container
	c.SetName("a") // want nil-deref
}

type MultiErr struct{ errs []error }

func (m *MultiErr) Error() string { return "" }

func appendErr(m *MultiErr, e error) *MultiErr {
	if m == nil {
		m = &MultiErr{}
	}
	m.errs = append(m.errs, e)
	return m
}

func CollectedErrors(fs []func() error) error {
	var result *MultiErr
	for _, f := range fs {
		if err := f(); err != nil {
			result = appendErr(result, err)
		}
	}
	return result // want typed-nil
}

type Srv struct {
	out io.Writer
	log *os.File
}

func OptionalOutput(path string) *Srv {
	var f *os.File
	if path != "" {
		f, _ = os.Create(path)
	}
	return &Srv{out: f} // want typed-nil
}

func (s *Srv) Write() {
	if s.out != nil {
		s.out.Write(nil)
	}
}

func OptionalBody(body []byte) {
	var r *bytes.Reader
	if body != nil {
		r = bytes.NewReader(body)
	}
	http.NewRequest("GET", "/", r) // want typed-nil
}

func MissingEntry(m map[string]*MultiErr, k string) error {
	e, ok := m[k]
	if !ok {
		return e // a known miss: ok is not tied to e
	}
	return nil
}

func FailedAssertion(err error) error {
	me, _ := err.(*MultiErr)
	return me // a known miss: a failed assertion is not a path
}

var bufPool = sync.Pool{New: func() any { return make([]byte, 1024) }}
var pPool = sync.Pool{New: func() any { b := make([]byte, 1024); return &b }}
var bPool = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func PooledSlice(r io.Reader) []byte {
	b := bufPool.Get().([]byte)
	defer bufPool.Put(b)
	n, _ := r.Read(b)
	return b[:n] // want reused-buffer
}

func PooledSlicePointer(r io.Reader) []byte {
	p := pPool.Get().(*[]byte)
	defer pPool.Put(p)
	n, _ := r.Read(*p)
	return (*p)[:n] // want reused-buffer
}

func ReaderOverPooledBuffer(v any) io.Reader {
	b := bPool.Get().(*bytes.Buffer)
	defer bPool.Put(b)
	json.NewEncoder(b).Encode(v)
	return bytes.NewReader(b.Bytes()) // want reused-buffer
}

type Batcher struct {
	buf bytes.Buffer
	out chan []byte
	sc  *bufio.Scanner
	all [][]byte
}

func (b *Batcher) Flush() {
	b.out <- b.buf.Bytes() // want reused-buffer
	b.buf.Reset()
}

func (b *Batcher) Take() []byte {
	data := b.buf.Bytes()
	b.buf.Reset()
	return data // want reused-buffer
}

func (b *Batcher) Loop() {
	for b.sc.Scan() {
		log.Println("line")
		b.all = append(b.all, b.sc.Bytes()) // want reused-buffer
	}
}

func RawLines(r io.Reader) (out []json.RawMessage) {
	sc := bufio.NewScanner(r)
	for sc.Scan() {
		out = append(out, json.RawMessage(sc.Bytes())) // want reused-buffer
	}
	return
}

func LineToGoroutine(r io.Reader, f func([]byte)) {
	sc := bufio.NewScanner(r)
	for sc.Scan() {
		line := sc.Bytes()
		go func() { f(line) }() // want reused-buffer
	}
}

func LinesFromGoroutine(r io.Reader, ch chan []byte) {
	sc := bufio.NewScanner(r)
	go func() {
		for sc.Scan() {
			ch <- sc.Bytes() // want reused-buffer
		}
	}()
}

func KeptUnderCondition(base []string, items []string) (out [][]string) {
	for _, it := range items {
		p := append(base, it) // want append-alias
		if it != "" {
			out = append(out, p)
		}
	}
	return
}

type Key struct{ parts []string }

func (k Key) Child(s string) Key { return Key{append(k.parts, s)} } // want append-alias

type Path []string

func (p Path) Add(s string) Path { return append(p, s) } // want append-alias

func Forked(p Path) (Path, Path) {
	a := p.Add("a")
	b := p.Add("b")
	return a, b
}

type Router struct{ mws []func() }
type Route struct{ mws []func() }

func (r *Router) Handle(routes map[string]*Route, name string, more ...func()) {
	routes[name] = &Route{mws: append(r.mws, more...)} // want append-alias
}

func (r *Router) Group(more ...func()) *Router {
	g := &Router{}
	g.mws = append(r.mws, more...) // want append-alias
	return g
}

type Opt struct{ N int }

func FlagIntoField() *Opt {
	o := &Opt{}
	o.N = *flag.Int("n", 1, "") // want early-deref
	return o
}

func Filtered(cs []Container) (out []*Container) {
	for _, c := range cs {
		if strings.HasPrefix(c.Name, "a") {
			out = append(out, &c) // want shared-loop-var
		}
	}
	return
}

func Getters(m map[string]Container, reg func(string, func() string)) map[string]func() string {
	fs := map[string]func() string{}
	for k, c := range m {
		fs[k] = func() string { return c.Name } // want shared-loop-var
	}
	return fs
}

func Handlers(names []string, mux *http.ServeMux) {
	for _, n := range names {
		mux.HandleFunc(n, func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, n) }) // want shared-loop-var
	}
}

func OptionalFields(flags []bool, cs []Container) {
	for i, f := range flags {
		cs[i].Ready = &f // want shared-loop-var
	}
}

func SlicedArrays(ids [][4]byte) (out [][]byte) {
	for _, id := range ids {
		out = append(out, id[:]) // want shared-loop-var
	}
	return
}

func FreshEachTurn(cs []Container) (out []Container) {
	for _, c := range cs {
		var n Container
		b := c.Name == ""
		n.Ready = &b
		n.Name = c.Name
		out = append(out, n)
	}
	return
}

type Ref struct{ Name *string }

func ThroughLocalStruct(cs []Container) (out []Ref) {
	for _, c := range cs {
		r := Ref{}
		r.Name = &c.Name // want shared-loop-var
		out = append(out, r)
	}
	return
}

func Names(cs []Container) string {
	names := make([]string, len(cs))
	for _, c := range cs {
		names = append(names, c.Name) // want make-then-append
	}
	if len(names) > 3 {
		return names[0]
	}
	return strings.Join(names, ",")
}

func InClosure(cs []Container) []any {
	var args = make([]any, len(cs))
	for i := range cs {
		func() { args = append(args, cs[i].Name) }() // a known miss: the append is in a closure
	}
	return args
}

func SortedAndCut(cs []Container, n int) []string {
	names := make([]string, len(cs))
	for _, c := range cs {
		names = append(names, c.Name) // want make-then-append
	}
	sort.Slice(names, func(i, j int) bool { return names[i] < names[j] })
	return names[:n]
}

func IntoEntry(m map[string][]int, k string, xs []int) {
	m[k] = make([]int, len(xs))
	for _, x := range xs {
		m[k] = append(m[k], x) // want make-then-append
	}
}

func TokenOf(c Client) string { return c.token } // want lock-copy

func Tokens(cs map[string]Client) {
	for _, c := range cs { // want lock-copy
		fmt.Println(c.token)
	}
}

func Started() Client {
	c := Client{}
	go func() {
		c.mu.Lock()
		c.token = "a"
		c.mu.Unlock()
	}()
	return c // want lock-copy
}

type Cfg struct{ Path string }

func Loaded(p string) (*Cfg, error) {
	var cfg *Cfg
	if p != "" {
		cfg, err := load(p) // want shadowed-write
		if err != nil {
			return nil, err
		}
		log.Println(cfg.Path)
	}
	return cfg, nil
}

func load(p string) (*Cfg, error) { return &Cfg{p}, nil }

func LoadedThenUsed(p string) string {
	var cfg *Cfg
	if p != "" {
		cfg, _ := load(p) // want shadowed-write
		log.Println(cfg.Path)
	}
	return cfg.Path
}

func LoadedOverDefault(p string) *Cfg {
	cfg := &Cfg{}
	if p != "" {
		cfg, _ := load(p) // want shadowed-write
		log.Println(cfg.Path)
	}
	return cfg
}
