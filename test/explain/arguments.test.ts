// What a call does, and fails to do, to the variable that it is given.
import { says } from './support';

says(
  'a full slice is out of reach after an append',
  `
func pad(row []string) { row = append(row, "-"); row[0] = "#"; use(len(row)) }
func f() { pair := []string{"l", "r"}; pad($0pair) }`,
  '`pad` gets a copy of the header of `pair` · slice, 24 B · len 2, cap 2',
  'The append in `pad` on line 1 does not lengthen `pair`. `pair` is full, so `pad` appends to a new array. What it writes after that (line 1) does not reach `pair`. `pad` does not keep `pair`.',
);

says(
  'one with room is not',
  `
func pad(row []string) { row = append(row, "-"); row[0] = "#"; use(len(row)) }
func f() { pair := make([]string, 2, 4); pad($0pair) }`,
  '`pad` gets a copy of the header of `pair` · slice, 24 B · len 2, cap 4',
  'The append in `pad` on line 1 does not lengthen `pair`. `pad` may change elements of `pair` (line 1). `pad` does not keep `pair`.',
);

says(
  'nor is a write before the append',
  `
func pad(row []string) { row[0] = "#"; row = append(row, "-"); use(len(row)) }
func f() { pair := []string{"l", "r"}; pad($0pair) }`,
  '`pad` gets a copy of the header of `pair` · slice, 24 B · len 2, cap 2',
  'The append in `pad` on line 1 does not lengthen `pair`. `pad` changes elements of `pair` (line 1). `pad` does not keep `pair`.',
);

says(
  'a reslice stays in the callee',
  `
func skip(rows []string) { rows = rows[1:]; use(len(rows)) }
func f(sheet []string) { skip($0sheet) }`,
  '`skip` gets a copy of the header of `sheet` · slice, 24 B',
  "`skip` reslices only its own `rows` on line 1, so `sheet` keeps its length. `skip` does not keep `sheet`. `sheet` is a window on the caller's array.",
);

says(
  'an append that is returned is not called lost',
  `
func add(s []int) []int { s = append(s, 1); return s }
func f(nums []int) { use(add($0nums)) }`,
  '`add` gets a copy of the header of `nums` · slice, 24 B',
  "The result of `add` may share memory with `nums`. `nums` is a window on the caller's array.",
);

says(
  'a write to an array stays in the callee',
  `
func bump(dice [2]int) { dice[0]++; use(dice) }
func f() { pair := [2]int{1, 1}; bump($0pair) }`,
  '`bump` gets a copy of `pair` · array, 16 B · stack',
  'The write in `bump` on line 1 does not reach `pair`.',
);

says(
  'a cut shifts the elements in place',
  `
func drop(s []string, at int) []string { return append(s[:at], s[at+1:]...) }
func f(items []string) { use(drop($0items, 0)) }`,
  '`drop` gets a copy of the header of `items` · slice, 24 B',
  "`drop` overwrites elements of `items` in place (line 1). The result of `drop` may share memory with `items`. `items` is a window on the caller's array.",
);

says(
  'as its append says',
  `func drop(s []string, at int) []string { return $0append(s[:at], s[at+1:]...) }`,
  'This always shifts the later elements of `s` down in place, and makes no new array',
  'Every slice on that array sees the shift.',
);

says(
  'and a method that calls it',
  `
type Bag struct{ items []string }
func drop(s []string, at int) []string { return append(s[:at], s[at+1:]...) }
func (b *Bag) Drop(at int) { b.items = drop(b.items, at) }
func f(b *Bag) { b.$0Drop(0) }`,
  '`b.Drop` changes `b.items` (line 3) · allocates nothing',
  '`b.Drop` may overwrite elements of `b.items` in place (line 3).',
);

says(
  'a nil map has no entries to change',
  `
func put(m map[int]int) {
	if m == nil { m = map[int]int{} }
	m[1] = 1
}
func f() { var m map[int]int; put($0m) }`,
  '`put` gets a nil map, since `m` is nil here · map, 8 B',
  '`put` assigns only its own `m` on line 2, which leaves this `m` as it is.',
);

says(
  'a callee that points its parameter elsewhere',
  `
func set(p *int) { y := 2; p = &y }
func f() { x := 1; set(&$0x) }`,
  '`set` gets the address of `x`, not a copy · value, 8 B · stack',
  '`set` assigns only its own pointer `p` on line 1, which leaves `x` as it is. `*p = …` would change it. `set` does not keep the address of `x`.',
);

says(
  'a decoder that gets no address',
  `
import "encoding/json"
func f(data []byte) { var c Config; json.Unmarshal(data, $0c) }`,
  '`json.Unmarshal` gets a copy of `c` · struct, 8 B · stack · its copy in the interface is on the heap',
  '`json.Unmarshal` cannot fill `c` without its address, `&c`.',
);

says(
  'a clone shares nothing',
  `
import "bytes"
func f(draft []byte) { use(bytes.Clone($0draft)) }`,
  '`bytes.Clone` gets a copy of the header of `draft` · slice, 24 B',
  "The result of `bytes.Clone` is a separate copy of `draft`. `draft` is a window on the caller's array. `f` only reads `draft`.",
);

says(
  'but for what its elements refer to',
  `
import "slices"
func f(all []*Config) { use(slices.Clone($0all)) }`,
  '`slices.Clone` gets a copy of the header of `all` · slice, 24 B',
  "The result of `slices.Clone` is a separate copy of `all`. What its elements refer to is still shared. `all` is a window on the caller's array. `f` only reads `all`.",
);

says(
  'a callee that only reads',
  `
func sum(s []int) (n int) { for _, v := range s { n += v }; return }
func f() { nums := []int{1}; use(sum($0nums)) }`,
  '`sum` gets a copy of the header of `nums` · slice, 24 B · len 1, cap 1',
  '`sum` only reads `nums`.',
);

says(
  'taking a lock is more than reading',
  `
import "sync"
type Safe struct { mu sync.Mutex; n int }
func ($0s *Safe) Get() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n }`,
  "pointer, 8 B · to the caller's `Safe`",
);

says(
  'a callee that hands it to an interface',
  `
type Picker interface{ Pick([]int) int }
type wiper struct{}
func (wiper) Pick(xs []int) int { xs[0] = 0; return 0 }
func choose(p Picker, loads []int) int { return p.Pick(loads) }
func f() { loads := []int{5, 6}; choose(wiper{}, $0loads) }`,
  '`choose` gets a copy of the header of `loads` · slice, 24 B · len 2, cap 2',
  '`choose` hands `loads` to `p.Pick`, which may change it (line 4). `wiper.Pick` may change elements of `loads` (line 3).',
);

says(
  "a call through an interface names the module's methods",
  `
type Shape interface{ Scale(by *int) }
type Sq struct{ side int }
type Dot struct{ r int }
func (s Sq) Scale(by *int) { s.side *= *by }
func (d *Dot) Scale(by *int) { d.r *= *by; *by = 0 }
func f(s Shape, n *int) { s.$0Scale(n) }`,
  '`s.Scale(…)` goes through an interface, and may run `Sq.Scale` or `Dot.Scale`',
  '`Sq.Scale` works on a copy, so its write on line 4 does not reach the value in `s`. `Dot.Scale` may change memory that `s` leads to (line 5). `Dot.Scale` may change the `int` that `n` points to (line 5).',
);

says(
  'and the one that runs, where that is known',
  `
type Shape interface{ Grow() }
type Sq struct{ side int }
func (s Sq) Grow() { s.side++ }
func f() { var s Shape = Sq{}; s.$0Grow() }`,
  '`s.Grow()` runs `Sq.Grow`',
  '`Sq.Grow` works on a copy, so its write on line 3 does not reach the value in `s`.',
);

says(
  'a variadic parameter that no call spreads into',
  `
func zero($0xs ...int) { xs[0] = 0 }
func f(a, b int) { zero(a, b) }`,
  '`xs` is on a new array, with copies of the arguments · slice, 24 B',
  'No call passes a slice with `...`, which would be shared. The write to `xs[0]` on line 1 does not reach the caller.',
);

says(
  'and one that a call does',
  `
func zero($0xs ...int) { xs[0] = 0 }
func f(s []int) { zero(s...) }`,
  '`xs` is on a new array, with copies of the arguments, unless the call passes a slice, as in `zero(s...)` · slice, 24 B',
  "That slice is shared. The write to `xs[0]` on line 1 may change the caller's data.",
);

says(
  'setting a pointer parameter to nil',
  `func tear(c *Config) { $0c = nil }`,
  "Assigning to `c` on line 1 does not change the caller's pointer · pointer, 8 B",
  '`c` is nil here. Using a field through it, or `*` on it, panics.',
);

says(
  'setting an interface parameter',
  `func clear(err error) { $0err = nil }`,
  "Assigning to `err` on line 1 does not change the caller's interface · interface, 16 B",
  '`err` is nil here. It holds no type and no value, so calling a method on it panics.',
);

says(
  'a callee that redirects a pointer',
  `
func redirect(pp **int, to *int) { *pp = to }
func f() {
	x, y := 1, 2
	p := &x
	redirect(&p, &y)
	use(*$0p)
}`,
  '`p` points to `y` (line 3) · pointer, 8 B · not nil here',
  "`y` is on the heap because its address is passed to `redirect` (line 5), then `redirect`'s `to` is stored through a pointer, in `*pp` (line 1).",
);

says(
  'a callee that swaps two',
  `
func swap(a, b **int) { *a, *b = *b, *a }
func f() {
	x, y := 1, 2
	p, q := &x, &y
	swap(&p, &q)
	use(*$0p)
}`,
  '`p` points to `y` (line 3) · pointer, 8 B · not nil here',
  "`y` is on the heap because its address is stored in `q` (line 4), then the address of `q` is passed to `swap` (line 5), then what `swap`'s `b` refers to is stored through a pointer, in `*a` (line 1).",
);

says(
  'a callee that may redirect it',
  `
func redirect(pp **int, to *int, ok bool) { if ok { *pp = to } }
func f(ok bool) {
	x, y := 1, 2
	p := &x
	redirect(&p, &y, ok)
	use(*$0p)
}`,
  '`p` points to `x` or `y` · pointer, 8 B · not nil here',
);

says(
  'an address among variadic arguments',
  `
import "fmt"
func f() { var n int; fmt.Scan(&$0n) }`,
  '`fmt.Scan` gets the address of `n`, not a copy · value, 8 B · heap',
  '`fmt.Scan` may change `n`. `n` is on the heap because its address is passed to `fmt.Scan`, which lets it escape (line 2).',
);

says(
  'and a value where an address is needed',
  `
import "fmt"
func f() { var n int; fmt.Scan($0n) }`,
  '`fmt.Scan` gets a copy of `n` · value, 8 B · stack · its copy in the interface may be on the heap',
  '`fmt.Scan` cannot fill `n` without its address, `&n`.',
);

says(
  'a write after an append, two calls down, only may happen',
  `
func inner(s []int) { s = append(s, 1); s[0] = 9 }
func wrap($0s []int) { inner(s) }`,
  "`s` is a window on the caller's array · slice, 24 B",
  "The call of `inner` on line 2 may change the caller's data.",
);

says(
  'what a variable held is not told beside a call that gets its address',
  `
func open(c **Config) { *c = &Config{} }
func f() { var c *Config; open(&$0c) }`,
  '`open` gets the address of `c`, not a copy · pointer, 8 B',
  '`open` changes `c` (line 1). `open` does not keep the address of `c`.',
);

says(
  'a library function that can fail only may write',
  `
import "errors"
func f(err error) { var target interface{ Timeout() bool }; errors.$0As(err, &target) }`,
  '`errors.As` may change `target`',
);

says(
  'one call further down, a write on some paths is told from one on all',
  `
func (c *Counter) step(ok bool) {
	c.n++
	if ok { c.limit++ }
}
func (c *Counter) run(ok bool) { c.step(ok) }
func f(c *Counter) { c.$0run(true) }`,
  '`c.run` changes `c.n` (line 5) · allocates nothing',
  '`c.run` may change `c.limit` (line 5).',
);

says(
  'a write on each of two branches always happens',
  `
func (c *Counter) set(ok bool) { if ok { c.n = 1 } else { c.n = 2 } }
func f(c *Counter) { c.$0set(true) }`,
  '`c.set` changes `c.n` (line 1) · allocates nothing',
);

says(
  'a closure that is only handed on may never run',
  `
func (c *Counter) later(on func(func())) { on(func() { c.n++ }) }
func f($0c *Counter) { c.later(nil) }`,
  "`c` points to the caller's `Counter` · pointer, 8 B",
  "The call of `c.later` on line 2 may change the caller's data.",
);

says(
  'what a callee takes out of a field is not the nil that it leaves',
  `
func (s *Server) take() *Config { c := s.config; s.config = nil; return c }
func f() { s := &Server{config: &Config{}}; $0c := s.take(); use(c) }`,
  'pointer, 8 B',
);

says(
  'a deletion stays on its array',
  `
import "slices"
func f() { all := []int{1, 2}; $0rest := slices.Delete(all, 0, 1); use(len(rest), len(all)) }`,
  '`rest` is a window on the array of `all` · slice, 24 B',
);
