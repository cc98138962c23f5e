import { says } from './support';

says(
  'a range variable that is a pointer shares with its element',
  `
func f(all []*Config) {
	for i, $0c := range all { c.Port = i }
}`,
  '`c` points to the same `Config` as `all[i]` · pointer, 8 B',
  'The write to `c.Port` on line 2 reaches the caller.',
);

says(
  "a func that a callee made keeps that call's variables",
  `
func counter() func() int { n := 0; return func() int { n++; return n } }
func f() { $0next := counter(); next() }`,
  '`next` keeps `n` from one call of `counter` · func, 8 B',
  'A copy of `next` would share it; another call makes its own. `n` is on the heap because it is captured by a func literal (line 1), then the func literal is returned (line 1). Inlining could keep it on a stack.',
);

says(
  'a pointer names its target, who else reaches it, and why that is on the heap',
  `
func f() *Server {
	var cfg Config
	srv := &Server{config: &cfg}
	p := &cfg
	$0p.Port = 80
	return srv
}`,
  '`p` points to `cfg` (line 2) · pointer, 8 B · not nil here',
  'The write to `p.Port` on line 5 changes `cfg`. `srv.config` reaches what `p` points to. `cfg` is on the heap because its address is put in a literal (line 3), then `srv` is returned (line 6). Inlining could keep it on a stack.',
);

says(
  'a pointer is described as it is on the hovered line',
  `
func f() {
	var a, b int
	p := &a
	p = &b
	use($0p)
}`,
  '`p` points to `b` (line 2) · pointer, 8 B · not nil here',
);

says(
  'a pointer with two targets names both',
  `
func f(c bool) {
	var a, b int
	p := &a
	if c { p = &b }
	use($0p)
}`,
  '`p` points to `a` or `b` · pointer, 8 B · not nil here',
);

says(
  'a nil pointer',
  `
func f() {
	var p *Config
	use($0p)
}`,
  '`p` is nil here (line 2) · pointer, 8 B',
  'Using a field through it, or `*` on it, panics.',
);

says(
  'two parameters may be one',
  `
func f($0dst, src *Config) {
	dst.Port = src.Port
}`,
  "`dst` points to the caller's `Config` · pointer, 8 B",
  'The write to `dst.Port` on line 2 reaches the caller. The caller may pass the same memory for `dst` and `src`.',
);

says(
  'assigning to a pointer parameter leaves the caller alone',
  `
func f($0p *Config) {
	p = new(Config)
	use(p)
}`,
  "`p` points to the caller's `Config` · pointer, 8 B",
  "Assigning to `p` on line 2 does not change the caller's pointer.",
);

says(
  'a field that unknown code could have changed only may be the same',
  `
func f(s *Server, change func()) {
	p := s.config
	change()
	use($0p)
}`,
  '`p` is a pointer copied from `s.config` (line 2) · pointer, 8 B',
);

says(
  'two results of one call in a loop are not the same',
  `
func f(next func() *Config) {
	var last *Config
	for {
		now := next()
		if last != nil { use($0now) }
		last = now
	}
}`,
  '`last` may reach what `now` points to · pointer, 8 B',
);

says(
  'a pointer into a slice stays behind after an append',
  `
func f(items []Item) {
	p := &items[0]
	items = append(items, Item{})
	use($0p)
}`,
  '`p` points to what was `items[0]` on line 2 · pointer, 8 B · not nil here',
  '`items` may reach what `p` points to.',
);

says(
  'a slice is a window with room to overwrite',
  `
func f() {
	nums := []int{1, 2, 3, 4, 5}
	$0head := nums[:2]
	use(head)
}`,
  '`head` is a window on the array of `nums` · slice, 24 B · len 2, cap 5',
  '`head[0] = …` changes `nums[0]`. The next 3 appends overwrite `nums[2:]`.',
);

says(
  'a window on a parameter knows its shift but not its room',
  `
func f(nums []int) {
	$0mid := nums[1:3]
	use(mid)
}`,
  '`mid` is a window on the array of `nums` · slice, 24 B · len 2',
  '`mid[0] = …` changes `nums[1]`. Appending to `mid` may overwrite what follows it in `nums`.',
);

says(
  'an append that fits stays on the array',
  `
func f() {
	a := make([]int, 1, 4)
	b := append(a, 1)
	use($0b)
}`,
  '`b` is a window on the array of `a` · slice, 24 B · len 2, cap 4',
  '`b[0] = …` changes `a[0]`.',
);

says(
  'an append that does not fit leaves it',
  `
func f() {
	a := make([]int, 1, 2)
	b := append(a, 1, 2)
	use($0b)
}`,
  'slice, 24 B · len 3 · on the array that `append` made on line 3',
);

says(
  'an append of unknown room may share',
  `
func f(a []int) {
	b := append(a, 1)
	use($0b)
}`,
  '`b` may share the array of `a` · slice, 24 B',
);

says(
  'a slice that a callee cut has no known length',
  `
func tail(s []int) []int { return s[1:] }
func f() {
	a := []int{1, 2, 3}
	$0b := tail(a)
	use(b)
}`,
  '`b` is a window on the array of `a` · slice, 24 B',
);

says(
  "a map parameter is the caller's map",
  `
func f($0seen map[string]bool) {
	seen["a"] = true
}`,
  "`seen` is the caller's map · map, 8 B",
  'The write to `seen["a"]` on line 2 reaches the caller.',
);

says(
  'a nil map',
  `
func f() {
	var $0m map[int]int
	use(m)
}`,
  '`m` is nil here · map, 8 B',
  'Reading it finds nothing, and storing an entry panics.',
);

says(
  'a channel says what a send shares',
  `
func f() {
	$0ch := make(chan Item, 3)
	use(ch)
}`,
  '`ch` is the channel made here · channel, 8 B · buffer of 3',
  'A send copies the struct, but sender and receiver share what is behind `Tags` and `Owner`.',
);

says(
  'an interface with a nil pointer in it is not nil',
  `
type ParseError struct{}
func (*ParseError) Error() string { return "" }
func f() {
	var p *ParseError
	var err error = p
	use($0err)
}`,
  '`err` holds a nil `*ParseError` (line 5) · interface, 16 B',
  'It has a type, so `err != nil` is true.',
);

says(
  'a typed nil is seen in the callee that returns it',
  `
type ParseError struct{}
func (*ParseError) Error() string { return "" }
func parse() error { var p *ParseError; return p }
func f() {
	$0err := parse()
	use(err)
}`,
  '`err` holds a nil `*ParseError` from `parse` · interface, 16 B · not nil here',
  'It has a type, so `err != nil` is true.',
);

says(
  'an interface that is wrapped on one path only may hold the wrapper',
  `
type wrapper struct{ inner any }
func f(v any, c bool) {
	if c { v = wrapper{v} }
	use($0v)
}`,
  '`v` may hold a `wrapper` · interface, 16 B',
  "Assigning to `v` on line 3 does not change the caller's interface.",
);

says(
  'an interface holds a copy of a struct',
  `
func f(item Item) any {
	var $0v any = item
	return v
}`,
  '`v` holds a copy of `item` · interface, 16 B',
  'Later changes to `item` do not reach the copy. The copy shares what is behind `Tags` and `Owner` with the original. The value in `v` is on the heap because `v` is returned (line 3). Inlining could keep it on a stack.',
);

says(
  'a closure shares a variable, and moves it to the heap',
  `
func counter() func() int {
	count := 0
	$0next := func() int { count++; return count }
	return next
}`,
  '`next` shares `count` with `counter` · func, 8 B',
  'It changes `count` for both, on line 3. `count` is on the heap because it is captured by a func literal (line 3), then `next` is returned (line 4). Inlining could keep it on a stack.',
);

says(
  'a captured variable is not a copy',
  `
func f() {
	n := 0
	func() { $0n++ }()
}`,
  '`n` is shared with `f`, not copied (line 2) · value, 8 B',
);

says(
  'a method value copies its receiver',
  `
func (c Counter) Get() int { return c.n }
func f(c Counter) {
	$0get := c.Get
	use(get)
}`,
  '`get` is a method bound to a copy of `c` · func, 8 B',
);

says(
  'a pointer out of an interface is not said to be shared with it as well',
  `
func f(s *struct{ data any }) {
	c := s.data.(*Config)
	use($0c.Port)
}`,
  '`c` is a pointer copied from the value in `s.data` (line 2) · pointer, 8 B',
);

says(
  'an interface that a call may have set only may hold the pointer that came out of it',
  `
func f(s *struct{ data any }, change func()) {
	c := s.data.(*Config)
	change()
	use($0c.Port)
}`,
  '`c` is a pointer copied from what was `s.data` on line 2 · pointer, 8 B',
  '`s.data` may reach what `c` points to.',
);
