import { says } from './support';

says(
  'the address of a range variable',
  `
func f(cart []Item) {
	for _, item := range cart { use($0&item) }
}`,
  '`&item` leads to a copy, and not to an element of `cart` · stack',
  'Each turn of the loop has its own `item`.',
);

says(
  'a dereference that copies',
  `func f(p *Item) Item { return $0*p }`,
  "`*p` copies the caller's `Item` · 56 B",
  'The copy shares what is behind `Tags` and `Owner` with the original.',
);

says('a multiplication has no hover', `func f(a, b int) int { return a $0* b }`);

says(
  'new',
  `func f() *Config { return $0new(Config) }`,
  'This makes a new `Config` · 8 B · heap',
  'It is on the heap because the new pointer is returned (line 1). Inlining could keep it on a stack.',
);

says(
  'make with a length',
  `func f() int { s := $0make([]int, 3); return s[0] }`,
  'This makes a new array of 3 × `int` · 24 B · stack',
  'The slice starts with 3 zero values; `append` adds after that.',
);

says(
  'what a global starts with is not called heap',
  `var names = $0[]string{"a"}`,
  'This makes a new array of 1 × `string` · 16 B',
);

says(
  'a map literal',
  `func f() int { m := $0map[int]int{}; return m[0] }`,
  'This makes a new map · stack while small',
);

says(
  'append with room',
  `
func f() {
	a := make([]int, 2, 4)
	b := a[:1]
	use($0append(b, 1))
}`,
  '`b` has room, so this writes into its array · len 1, cap 4',
  'It overwrites `a[1]`. `a` shares the array of `b`.',
);

says(
  'copy into an empty slice',
  `func f(src []int) { dst := make([]int, 0, 9); $0copy(dst, src) }`,
  'This copies nothing, because `dst` has length 0',
);

says(
  'range over an array',
  `func f(items [4]Item) { for _, item := $0range items { use(item) } }`,
  'Each turn copies an element of `items` into `item` · 56 B',
  'The loop runs over a copy of the array (224 B), so it does not see later writes to `items`. Each copy shares what is behind `Tags` and `Owner` with the original.',
);

says(
  'go',
  `
func f(n int, c *Config) {
	total := 0
	$0go func(n int, c *Config) { total += n }(n, c)
}`,
  'No data race',
  'The goroutine writes `total` (line 3), which nothing else uses meanwhile. The goroutine gets its own copy of `n`.',
);

says('defer', `func f(n int) { $0defer use(n) }`, '`n` is evaluated now, and the call runs when `f` returns');

says(
  'a conversion to an interface',
  `func f(c Config) any { return $0any(c) }`,
  '`c` is copied into an `any` · 8 B · heap',
  'Setting a field of one does not change the other. The copy is on the heap because the interface value is returned (line 1). Inlining could keep it on a stack.',
);

says(
  'a conversion to bytes',
  `func f(s string) []byte { return $0[]byte(s) }`,
  'This copies the text of `s`, so the two are independent · heap',
  'The copy is on the heap because the slice is returned (line 1). Inlining could keep it on a stack.',
);

says(
  'a func literal',
  `func f(n int) { g := $0func() { n++ }; g() }`,
  'This func literal shares `n` with `f`',
  'It changes `n` for both, on line 1.',
);

says(
  'the name that a type switch declares',
  `func f(x any) { switch $0v := x.(type) { default: use(v) } }`,
  'In each case, `v` is a copy of the value in `x`',
);

says(
  'the address of a nested field',
  `
type App struct{ main struct{ config Config } }
func f(a *App) { use($0&a.main.config.Port) }`,
  "`&a.main.config.Port` points to the field `main.config.Port` of the caller's `App`",
);

says(
  'why something deep in a literal is on the heap',
  `
var all [][]Server
func f() { all = append(all, []Server{{config: $0&Config{}}}) }`,
  'This makes a new `Config` · 8 B · heap',
  'It is on the heap because the new pointer is put in a literal (line 2), then a slice that leads to it is appended to a slice (line 2).',
);
