// A name is used only while it denotes the place, and only if the user could write it.
import { says } from './support';

says(
  'an element whose index has moved on',
  `
func f() {
	var arr [3]int
	i := 0
	p := &arr[i]
	i++
	*$0p = 4
}`,
  '`p` points to what was `arr[i]` on line 4 · pointer, 8 B · not nil here',
  'The write to `*p` on line 6 changes the `int` that `p` points to.',
);

says(
  'an element whose index is as it was',
  `
func f(i int) {
	var arr [3]int
	p := &arr[i]
	*$0p = 4
}`,
  '`p` points to `arr[i]` (line 3) · pointer, 8 B · not nil here',
  'The write to `*p` on line 4 changes `arr[i]`.',
);

says(
  'an entry whose key has changed',
  `
func f(m map[string]Config, k string) {
	c := m[k]
	k = "other"
	use(k, $0c.Port)
}`,
  '`c` is a copy of what was `m[k]` on line 2 · struct, 8 B · stack',
);

says(
  'a range variable after its index is changed',
  `
func f(cart []Config) {
	for i, c := range cart {
		i++
		use(i, $0c.Port)
	}
}`,
  '`c` is a copy of an element of `cart` · struct, 8 B · stack',
);

says(
  'a range variable after its slice is replaced',
  `
func f(cart []Config) {
	for i, c := range cart {
		cart = nil
		use(i, $0c.Port)
	}
}`,
  '`c` is a copy of an element of `cart` · struct, 8 B · stack',
);

says(
  'a field of a pointer that has moved on',
  `
func f(s, next *Server) {
	p := &s.config
	s = next
	use(s, $0p)
}`,
  '`p` points to what was `s.config` on line 2 · pointer, 8 B · not nil here',
);

says(
  'a target that another variable hides',
  `
func f() {
	x := 1
	p := &x
	{
		x := 2
		use(x, $0p)
	}
}`,
  '`p` points to the `x` of line 2 · pointer, 8 B · not nil here',
);

says(
  'a target whose block has ended',
  `
func f() {
	var p *int
	{
		x := 1
		p = &x
	}
	use($0p)
}`,
  '`p` points to the `x` of line 4 · pointer, 8 B · not nil here',
);

says(
  'the variable of an earlier turn',
  `
func f(all []int) {
	var last *int
	for _, v := range all {
		if last != nil { use($0last) }
		last = &v
	}
}`,
  '`last` points to the `v` of line 3, from some turn of its loop · pointer, 8 B · not nil here',
  '`v` is on the heap because its address is stored in `last` (line 5), then `last` outlives the iteration of the loop (line 2).',
);

says(
  'a walk along a list',
  `
type N struct{ next *N }
func last(n *N) *N {
	for n.next != nil {
		$0n = n.next
	}
	return n
}`,
  '`n` moves on to the old `n.next` · pointer, 8 B',
  'Only this variable changes, and not what it led to before.',
);

says(
  'a global that is overwritten under a pointer to it',
  `
type Wagon struct { load int; behind *Wagon }
var front *Wagon
var rear Wagon
func start() { front = &rear }
func couple() {
	rear.behind = &Wagon{}
	$0rear = *rear.behind
}`,
  '`front` may lead to `rear` (line 4) · struct, 16 B · static',
  'So this overwrites what is seen through `front` too. `rear` is a copy of what was `*rear.behind` before this line.',
);

says(
  'a local that is overwritten under a pointer to it',
  `
func f() {
	var a, b Config
	p := &a
	$0a = b
	use(p)
}`,
  '`p` leads to `a` · struct, 8 B · stack',
  'So this overwrites what is seen through `p` too. `a` is a copy of `b`.',
);

says(
  "a library's private fields are not named",
  `
import "net/netip"
func f(nets []netip.Addr) {
	for _, n := range nets { use($0n.Is4()) }
}`,
  'struct, 24 B · stack',
);

says(
  'nor in what a method changes',
  `
import "bufio"
func f(in *bufio.Reader) { in.$0ReadSlice(',') }`,
  '`in.ReadSlice` may change the `bufio.Reader` that `in` points to',
);

says(
  'nor in the layout of its type',
  `
import "bytes"
var _ bytes.$0Buffer`,
  'struct, 40 B',
);

says(
  'a package goes by the name that it is imported under',
  `
import u "net/url"
func f($0link *u.URL) { link.Path = "/" }`,
  "`link` points to the caller's `u.URL` · pointer, 8 B",
  'The write to `link.Path` on line 2 reaches the caller.',
);

says(
  "a callee's variable is told from the caller's of the same name",
  `
var latest *int
func pin(score *int) { latest = score }
func f() {
	$0score := 7
	pin(&score)
}`,
  '`score` is on the heap · value, 8 B',
  "Its address is passed to `pin` (line 5), then `pin`'s `score` is stored in the global `latest` (line 2).",
);

says(
  'a variable that hides a global',
  `
var name = "old"
func f() {
	$0name := "new"
	use(name)
}`,
  "This `name` is a separate variable, which hides the package's `name` (line 1) · string, 16 B · header on the stack",
);

says(
  'a variable that hides an outer one',
  `
func f(ok bool) int {
	total := 0
	if ok {
		total := 1
		$0total++
		use(total)
	}
	return total
}`,
  'This `total` is a separate variable, which hides the outer `total` (line 2) · value, 8 B · stack',
);

says(
  'variables of two blocks side by side hide nothing',
  `
func f() {
	{ n := 1; use(n) }
	{ $0n := 2; use(n) }
}`,
  'value, 8 B · stack',
);

says(
  'a type parameter that is a map',
  `
func put[M ~map[string]int](m M) {
	$0n := m
	n["a"] = 1
}`,
  '`n` is the same map as `m` · map',
  'The write to `n["a"]` on line 3 reaches the caller.',
);

says(
  'an element is not named for a write on a later line',
  `
func f() {
	t := []int{1, 2}
	$0el := &t[0]
	t = t[1:]
	*el = 3
}`,
  '`el` points to `t[0]` · pointer, 8 B · not nil here',
  'The write to `*el` on line 5 changes the `int` that `el` points to.',
);

says(
  'two cursors on a list are not said to meet',
  `
type N struct{ next *N }
func reverse(cur *N) (prev *N) {
	for cur != nil {
		$0next := cur.next
		cur.next = prev
		prev, cur = cur, next
	}
	return
}`,
  '`next` is a pointer copied from `cur.next` · pointer, 8 B',
);

says(
  'a copy that hides its original',
  `
func f(c Config) {
	{
		c := c
		use($0c.Port)
	}
}`,
  '`c` is a copy of the `c` of line 1 · struct, 8 B · stack',
);

says(
  'what the line is about to replace is not said to share',
  `
func f(all []int) {
	sorted := all
	sorted = append([]int{}, $0all...)
	use(len(sorted))
}`,
  "`all` is a window on the caller's array · slice, 24 B",
  '`f` only reads `all`.',
);

says(
  'a pointer to a field leads into its struct',
  `
func f() {
	var c Config
	p := &c.Port
	use($0c.Port, *p)
}`,
  '`p` leads into `c` · struct, 8 B · stack',
);

says(
  'a captured pointer that nobody assigns keeps its names',
  `
func f(s *Server, run func(func())) {
	run(func() {
		p := &s.config
		run(nil)
		use($0p)
	})
}`,
  '`p` points to `s.config` (line 3) · pointer, 8 B · not nil here',
);

says(
  'nor is a field that the line replaces',
  `
func f(a Server) Server {
	b := a
	$0b.config = nil
	return b
}`,
  '`b` is a copy of `a` (line 2) · struct, 8 B · stack',
  'The write to `b.config` on line 3 changes only this copy.',
);
