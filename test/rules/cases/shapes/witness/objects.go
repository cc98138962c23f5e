package shapes

import (
	"bufio"
	"bytes"
	"container/heap"
	"io"
	"sync"
)

type Row struct{ id int }

type Table struct{ rows []*Row }

func (t *Table) add(row *Row, keep bool) {
	if keep {
		t.rows = append(t.rows, row)
	}
}

func CalleeNeverKeeps(t *Table, ids []int) {
	var row Row
	for _, id := range ids {
		row.id = id
		t.add(&row, false)
	}
}

func CalleeKeeps(t *Table, ids []int) {
	var row Row
	for _, id := range ids {
		row.id = id
		t.add(&row, true) // want reused-object
	}
}

func (t *Table) Len() int           { return len(t.rows) }
func (t *Table) Less(i, j int) bool { return t.rows[i].id < t.rows[j].id }
func (t *Table) Swap(i, j int)      { t.rows[i], t.rows[j] = t.rows[j], t.rows[i] }
func (t *Table) Push(x any)         { t.rows = append(t.rows, x.(*Row)) }
func (t *Table) Pop() any           { return nil }

func HeapOfPointers(t *Table, ids []int) {
	var row Row
	for _, id := range ids {
		row.id = id
		heap.Push(t, &row) // want reused-object
	}
}

func MadeWhenMissing(totals map[string]map[string]int, names, keys []string) {
	for i, name := range names {
		counts := totals[name]
		if counts == nil {
			counts = map[string]int{}
		}
		for _, key := range keys {
			counts[key] = i
		}
		totals[name] = counts
	}
}

func EachEntryHasItsOwn(lists map[string][]int, updates map[string][]int) {
	for name, update := range updates {
		list := lists[name]
		list = append(list[:0], update...)
		lists[name] = list
	}
}

func ResetAndDropped(readers []io.Reader) (all [][]byte) {
	for _, r := range readers {
		b := bytes.NewBuffer(nil)
		b.ReadFrom(r)
		all = append(all, b.Bytes())
		b.Reset()
	}
	return all
}

var pool sync.Pool

func SentOrPutBack(out chan<- []byte) {
	b := pool.Get().(*[]byte)
	select {
	case out <- *b:
	default:
		pool.Put(b)
	}
}

func SentAndPutBack(out chan<- []byte) {
	b := pool.Get().(*[]byte)
	select {
	case out <- *b: // want reused-buffer
		pool.Put(b)
	default:
	}
}

func GoroutinePutsBack(use func([]byte)) {
	b := pool.Get().(*[]byte)
	go func(part []byte) {
		defer pool.Put(b)
		use(part)
	}((*b)[:8])
}

func Prefixes(base, key []byte) (all [][]byte) {
	for i := range key {
		all = append(all, append(base, key[:i]...))
	}
	return all
}

func Shortened(name []rune, head, tail int) []rune {
	return append(append(name[:head], '…'), name[tail:]...)
}

func Inserted(name []rune, at int) []rune {
	return append(append(name[:at], '…'), name[at:]...) // want append-alias
}

type Frame struct{ data []byte }

func (f *Frame) RoomForAHeader(body []byte) {
	if f.data == nil {
		f.data = make([]byte, 9)
	}
	f.data = append(f.data, body...)
}

type Options struct{ prefix string }

func ClosureCallsItself(options Options, depth int) {
	prefix := options.prefix
	var scan func(int)
	scan = func(depth int) {
		println(prefix)
		prefix = ""
		if depth > 0 {
			scan(depth - 1)
		}
	}
	scan(depth)
}

type Index struct {
	name string
	byID map[int]*Row
}

func indexOf(rows []Row) *Index {
	index := &Index{byID: map[int]*Row{}}
	for _, row := range rows {
		index.byID[row.id] = &row
	}
	return index
}

func WritesTheHolder(rows []Row) {
	indexOf(rows).name = "rows"
}

func CachedOrMade(cache map[string][]byte, name string, create func() []byte) (data []byte) {
	if data, ok := cache[name]; ok {
		return bytes.Clone(data)
	}
	defer func() { cache[name] = data }()
	if name == "" {
		panic("no name")
	}
	return create()
}

func OwnSetting(run func(func())) {
	size := 4
	run(func() {
		size := 4000
		println(size)
	})
	run(func() { println(size) })
}

type Fake struct{ last *Row }

func ReturnedByAClosure(run func(func() *Fake)) int {
	fake := &Fake{}
	run(func() *Fake { return fake })
	return fake.last.id
}

func ClosureWritesAndReports(rows []Row) {
	set := func(row *Row, id int) {
		row.id = id
		println(row.id)
	}
	for _, row := range rows {
		set(&row, 1)
	}
}

func UsedBeforeTheNextWrite(texts []string, send func(Frame)) {
	var b bytes.Buffer
	for _, text := range texts {
		var frame Frame
		b.WriteString(text)
		frame.data = b.Bytes()
		b.Reset()
		send(frame)
	}
}

func UsedAfterTheNextWrite(text string, send func(Frame)) {
	var b bytes.Buffer
	var frame Frame
	b.WriteString(text)
	frame.data = b.Bytes() // want reused-buffer
	b.Reset()
	send(frame)
	b.WriteString("next")
	send(frame)
}

var started []*Index

func (x *Index) start(id int) {
	if x.byID == nil {
		x.byID = map[int]*Row{}
	}
	started = append(started, x)
}

func SetsItselfUp(ids []int) {
	index := &Index{}
	for _, id := range ids {
		index.start(id)
	}
}

func (t *Table) empty() { t.rows = nil }

func (t *Table) EmptiedByACall(row *Row) *Table {
	out := *t
	out.empty()
	out.rows = append(out.rows, row)
	return &out
}

type Mock struct{ state struct{ seen map[int]bool } }

func NewMock() *Mock {
	return &Mock{state: struct{ seen map[int]bool }{seen: map[int]bool{}}}
}

func (m *Mock) MadeInAnUnnamedStruct(id int) { m.state.seen[id] = true }

func first(rows []Row) (*Row, int) {
	for i, row := range rows {
		return &row, i
	}
	return nil, -1
}

func CallerStoresBack(rows []Row) {
	row, i := first(rows)
	row.id = 1
	rows[i] = *row
}

type Env struct{ options *Options }

func newEnv(options *Options) *Env { return &Env{options} }

func HandedOnInALoop(options Options, commands []func(*Env)) {
	env := newEnv(&options)
	env.options.prefix = "set"
	for _, command := range commands {
		command(env)
	}
}

func (f *Frame) TakenAgain(b *bytes.Buffer, r io.Reader) error {
	f.data = b.Bytes()
	b.Reset()
	if _, err := b.ReadFrom(r); err != nil {
		return err
	}
	f.data = b.Bytes()
	return nil
}

func ReadsTheStart(ids []int, n int) ([]int, int) {
	short := append(ids[:n], 0)
	return short, ids[0]
}

func dispatch(later bool, handle func()) {
	if later {
		go handle()
		return
	}
	handle()
}

func CalledAtOnce() bool {
	called := false
	dispatch(false, func() { called = true })
	return called
}

func AssignedElsewhere(check func() int) (code int) {
	failure := 0
	if code := check(); code != 0 {
		failure = code
	}
	if failure != 0 {
		return failure
	}
	return
}

var queue = make(chan func())

func enqueue(job func(), done chan bool) {
	if done != nil {
		queue <- job
		<-done
		return
	}
	queue <- job
}

func WaitedForInTheCallee(done chan bool) (result int) {
	enqueue(func() { result = len(done) }, done)
	return result
}

func PadLeft(digits []byte, size int) []byte {
	padding := make([]byte, size-len(digits))
	return append(padding, digits...)
}

func PeekedAgain(r *bufio.Reader, n int) ([]byte, error) {
	head, err := r.Peek(n)
	if err != nil {
		r.Discard(1)
		head, err = r.Peek(n)
	}
	return head, err
}

var (
	proof Frame
	_     any = proof
)

func NamesakeOfAProof() {
	proof := Frame{data: []byte{1}}
	println(proof.data)
}

func NamesakeOfTheLimit() {
	n := 600
	for i := 0; i < n; i++ {
		n := i + 1
		println(n)
	}
}

func ClearedAfterTheFirstTurn(r io.Reader, send func([]byte)) {
	var frame Frame
	buf := make([]byte, 64)
	first := true
	for {
		if first {
			first = false
		} else {
			frame = Frame{}
		}
		n, err := r.Read(buf)
		if err != nil {
			return
		}
		if n > 0 {
			frame.data = buf[:n]
		}
		send(frame.data)
	}
}

func CapturedScratch(each func(func(string)), w io.Writer) {
	var data []byte
	each(func(text string) {
		b := pool.Get().(*bytes.Buffer)
		defer b.Reset()
		b.WriteString(text)
		data = b.Bytes()
		w.Write(data)
	})
}
