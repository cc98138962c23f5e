import { says } from './support';

says(
  'a range variable is a copy that shares its slices',
  `
func f(cart []Item) {
	for i, $0item := range cart {
		item.Price = int64(i)
	}
}`,
  '`item` is a copy of `cart[i]` · struct, 56 B · stack',
  'The write to `item.Price` on line 3 does not reach `cart`. `item.Tags` and `item.Owner` still share what they refer to with `cart[i]`.',
);

says(
  'a value receiver loses its write',
  `
func ($0c Counter) Reset() {
	c.n = 0
}`,
  "`c` is a copy of the caller's `Counter` · struct, 16 B · stack",
  'The write to `c.n` on line 2 does not reach the caller.',
);

says(
  'a write to a copy that is returned is not lost',
  `
func ($0c Counter) Zeroed() Counter {
	c.n = 0
	return c
}`,
  "`c` is a copy of the caller's `Counter` · struct, 16 B · stack",
  'The write to `c.n` on line 2 changes only this copy.',
);

says(
  "a write through a copy's slice reaches the original",
  `
func f(a Item) {
	b := a
	$0b.Tags[0] = "x"
}`,
  '`b` is a copy of `a` (line 2) · struct, 56 B · stack',
  'The write to `b.Tags[0]` on line 3 reaches `a`. `b.Tags` and `b.Owner` still share what they refer to with `a`.',
);

says(
  'a field that was replaced no longer shares',
  `
func f(a Server) {
	b := a
	b.config = new(Config)
	use($0b)
}`,
  '`b` is a copy of `a` (line 2) · struct, 8 B · stack',
  'The write to `b.config` on line 3 changes only this copy.',
);

says(
  'a field that is replaced on one path may share',
  `
func f(a Server, c bool) {
	b := a
	if c { a.config = nil }
	use($0b)
}`,
  '`b` is a copy of `a` (line 2) · struct, 8 B · stack',
  'The write to `a.config` on line 3 does not reach this copy. `b.config` may still share what it points to with `a.config`.',
);

says(
  'a copy stays behind when its original changes',
  `
func f() {
	a := 1
	b := a
	a++
	use($0b)
}`,
  '`b` is a copy of `a` (line 3) · value, 8 B · stack',
  'The write to `a` on line 4 does not reach this copy.',
);

says(
  'a variable that differs by path is a copy of neither',
  `
func f(a, b Config, c bool) {
	x := a
	if c { x = b }
	use($0x)
}`,
  'struct, 8 B · stack',
);

says(
  'a parameter that was assigned only started as a copy',
  `
func f(n int) {
	n *= 2
	use($0n)
}`,
  "`n` started as a copy of the caller's argument · value, 8 B · stack",
  'The write to `n` on line 2 changes only this copy.',
);

says(
  'an array is copied whole',
  `
func f($0board [9]int) {
	board[0] = 1
}`,
  "`board` is a copy of the caller's `[9]int` · array, 72 B · stack",
  'The write to `board[0]` on line 2 does not reach the caller.',
);

says(
  'a substring shares its bytes',
  `
func f(text string) {
	$0word := text[:3]
	use(word)
}`,
  '`word` shares the bytes of `text`, and keeps all of them alive · string, 16 B · header on the stack',
);

says(
  'a string made from bytes is a copy',
  `
func f(b []byte) {
	$0s := string(b)
	use(s)
}`,
  '`s` has its own copy of the bytes of `b` · string, 16 B · header on the stack',
  'Later writes there do not change it.',
);

says(
  'a field says what it lies in',
  `
func f(p *Config) {
	p.$0Port = 1
}`,
  "The write to `p.Port` on line 2 changes the caller's `Config` · value, 8 B",
);

says(
  'a named result can be changed by deferred code',
  `
func f() ($0n int) {
	defer func() { n++ }()
	return 1
}`,
  'Deferred code on line 2 can still change `n` after a `return` · value, 8 B · a result, which starts as zero · stack',
  'The func literal on line 2 uses this same `n`, and not a copy.',
);

says('a global is static', `var $0total int`, 'No change to `total` was found · value, 8 B · static');

says(
  'a variable goes to the heap, by a chain through a callee',
  `
var last *Config
func keep(p *Config) { last = p }
func f() {
	var $0cfg Config
	keep(&cfg)
}`,
  '`cfg` is on the heap · struct, 8 B',
  "Its address is passed to `keep` (line 5), then `keep`'s `p` is stored in the global `last` (line 2).",
);

says(
  'a half-typed line leaves what is known of the copy',
  `
func f(a Item) {
	b := a
	$0b.Price = 1 +
	if {
}`,
  '`b` is a copy of `a` (line 2) · struct, 56 B · stack',
  'The write to `b.Price` on line 3 changes only this copy. `b.Tags` and `b.Owner` still share what they refer to with `a`.',
);

says(
  'an unresolved type gets no claims',
  `
func f(a missing.T) {
	b := a
	use($0b)
}`,
  '`b` has a type that Pointee cannot resolve',
);

says('the blank identifier has no hover', `func f(a Item) { $0_ = a }`);

says(
  'a copy of an element may not share once the index has moved on',
  `
func f(items []Server, i int) {
	s := items[i]
	i++
	use($0s)
}`,
  '`s` is a copy of what was `items[i]` on line 2 · struct, 8 B · stack',
  '`items[…].config` may reach what `s.config` points to.',
);

says(
  "a type switch's variable is a copy of what is in the interface",
  `
func f(x any) {
	switch v := x.(type) {
	case Config:
		$0v.Port = 1
	}
}`,
  '`v` is a copy of the value in `x` (line 2) · struct, 8 B · stack',
  'The write to `v.Port` on line 4 does not reach the value in `x`.',
);

says(
  'a result is held by value',
  `
func load() Config { return Config{} }
func f() { $0c := load(); use(c) }`,
  'struct, 8 B · stack',
);
