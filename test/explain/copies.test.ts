// Where a value is copied to, and where its bytes are.
import { says } from './support';

says(
  'into a slice literal',
  `func f(c Config) { use([]Config{$0c}) }`,
  '`c` is copied into the `[]Config` literal · struct, 8 B · stack',
  "Setting a field of one does not change the other. `c` is a copy of the caller's `Config`.",
);

says(
  'into a field of a literal',
  `
type Order struct{ item Item }
func f(it Item) Order { return Order{item: $0it} }`,
  '`it` is copied into the `Order` literal · struct, 56 B · stack',
  "Setting a field of one does not change the other. The copy shares what is behind `Tags` and `Owner` with the original. `it` is a copy of the caller's `Item`. `it.Tags` and `it.Owner` still share what they refer to with the caller.",
);

says(
  'into an append',
  `func f(row []Config) []Config { var c Config; return append(row, $0c) }`,
  '`c` is copied into a new element of `row` · struct, 8 B · stack',
  'Setting a field of one does not change the other.',
);

says(
  'into a map',
  `func f(m map[int]Config) { var c Config; m[1] = $0c }`,
  '`c` is copied into the map `m` · struct, 8 B · stack',
  'Setting a field of one does not change the other.',
);

says(
  'into a channel',
  `func f(ch chan Config) { var c Config; ch <- $0c }`,
  '`c` is copied into the channel `ch` · struct, 8 B · stack',
  'Setting a field of one does not change the other.',
);

says(
  'into an interface that stays on the stack',
  `func f() bool { var c Config; var v any = $0c; return v != nil }`,
  '`c` is copied into an `any` · struct, 8 B · stack',
  'Setting a field of one does not change the other.',
);

says(
  'into a variadic interface, on the heap',
  `
var sink []any
func trace(args ...any) { sink = args }
func f() { var key [32]byte; trace($0key) }`,
  'Here `key` is copied into an interface, and that copy is on the heap · array, 32 B · stack',
  "The interface value is passed to `trace` (line 3), then `trace`'s `args` is stored in the global `sink` (line 2).",
);

says(
  'a number in an interface may be allocated',
  `func f(n int) any { return $0n }`,
  'value, 8 B · stack · its copy in the interface may be on the heap',
);

says(
  'a number that changes after it is appended',
  `
func f() []int {
	n := 1
	all := append([]int{}, $0n)
	n++
	return all
}`,
  '`n` is copied into a new element of `[]int{}` · value, 8 B · stack',
  'Changing one does not change the other.',
);

says(
  'a pointer that goes into a literal',
  `func f() Server { c := &Config{}; return Server{config: $0c} }`,
  'Only the pointer `c` is copied into the `Server` literal, so both share what it points to · pointer, 8 B · not nil here',
);

says('the key of a literal has no hover', `func f() *Config { return &Config{$0Port: 12} }`);

says(
  'a string that grows in a loop',
  `
func f(words []string) int {
	line := ""
	for _, w := range words {
		$0line += w
	}
	return len(line)
}`,
  '`line` gets new bytes on line 4, and those are allocated on the heap · string, 16 B · header on the stack',
);

says(
  'a string that is joined and dropped',
  `func f(a, b string) int { $0s := a + b; return len(s) }`,
  '`s` gets new bytes on line 1, and those go on the heap once there are more than 32 · string, 16 B · header on the stack',
);

says(
  'a value with no consequence gets one short line',
  `func f(m map[int]int) { _, $0ok := m[1]; use(ok) }`,
  'value, 1 B · stack',
);

says(
  'the address of a loop variable',
  `
func f() (seats []*int) {
	for n := 0; n < 2; n++ { seats = append(seats, $0&n) }
	return
}`,
  '`&n` takes the address of `n`, and copies nothing · heap',
  'Each turn of the loop has its own `n`. `n` is on the heap because its address is appended to a slice (line 2).',
);

says(
  'a loop variable that a goroutine captures',
  `
func f(all []int) {
	for _, v := range all { go func() { use($0v) }() }
}`,
  'Each turn of the loop has its own `v` · value, 8 B',
);

says(
  'a write to the field of a copy',
  `
func f(m map[int]Config) {
	c := m[1]
	c.$0Port = 80
}`,
  'The write to `c.Port` on line 3 does not reach `m[1]` · value, 8 B',
  '`c` is a copy of `m[1]` (line 2).',
);

says(
  'the same where the copy is stored back',
  `
func f(m map[int]Config) {
	c := m[1]
	c.$0Port = 80
	m[1] = c
}`,
  'The write to `c.Port` on line 3 changes only this copy · value, 8 B',
  '`c` is a copy of `m[1]` (line 2).',
);

says(
  'the star of a result',
  `func launch() $0*Config { return &Config{} }`,
  '`*Config` is a type: the address of a `Config`',
  'This `*` follows no pointer. Each call of `launch` makes a new `Config` and returns its address.',
);

says(
  'the star of an element',
  `var fleet []$0*Config`,
  '`*Config` is a type: the address of a `Config`',
  'This `*` follows no pointer. A copy of an element leads to the same `Config`.',
);

says(
  'the star of a parameter',
  `func f(c $0*Config) {}`,
  '`*Config` is a type: the address of a `Config`',
  "This `*` follows no pointer. The function gets the caller's `Config`, and not a copy.",
);

says(
  'the name of a function that makes what it returns',
  `
func launch() *Config { return &Config{} }
func f() { use($0launch()) }`,
  'Each call of `launch` makes a new `Config` and returns its address',
  '`launch` may allocate on line 1 (`&Config{}` goes to the heap unless a call is inlined).',
);

says(
  'a value that does not fit its field',
  `
type Oven struct{ Heat *int }
func f() { use(Oven{Heat: $0180}) }`,
  'This does not compile',
  '`180` is not a `*int`; `new(180)` makes one.',
);

says(
  'and no claim rests on it',
  `
type Oven struct{ Heat *int }
func f() {
	oven := Oven{Heat: 180}
	use(*oven.$0Heat)
}`,
  'pointer, 8 B · in `oven`',
);

says(
  'arithmetic on a pointer',
  `func inc(p *int) { $0p++ }`,
  'This does not compile',
  '`p` is a pointer, and Go has no pointer arithmetic; `*p++` changes the `int` that it points to.',
);

says(
  'an assignment to a range variable',
  `
func f(nums []int) {
	for i, v := range nums { $0v *= i }
}`,
  '`v` started as a copy of `nums[i]` · value, 8 B · stack',
  'The write to `v` on line 2 does not reach `nums`.',
);

says(
  'an update of a number that was copied out of a map',
  `
func f(m map[string]int) {
	n := m["a"]
	$0n++
}`,
  '`n` started as a copy of `m["a"]` (line 2) · value, 8 B · stack',
  'The write to `n` on line 3 does not reach `m["a"]`.',
);

says(
  "a library's method may write through a reference in the copy",
  `
import "math/big"
func f(n *big.Int) {
	$0k := *n
	k.Add(&k, n)
}`,
  '`k` is a copy of `*n` · struct, 32 B · stack',
  'The call of `k.Add` on line 4 may reach `*n`.',
);

says(
  'a parameter that is swapped',
  `func swap(a, b int) { $0a, b = b, a }`,
  "`a` started as a copy of the caller's argument · value, 8 B · stack",
  'The write to `a` on line 1 does not reach the caller.',
);

says(
  'calls that may reach the caller are told together',
  `
import "bytes"
type Page struct { text bytes.Buffer; hits *Counter }
func (c *Counter) maybe(ok bool) { if ok { c.n++ } }
func f($0p Page) int {
	p.text.Reset()
	p.hits.maybe(true)
	return p.text.Len()
}`,
  "`p` is a copy of the caller's `Page` · struct, 48 B · stack · changed in 2 places",
  "The calls on lines 5 and 6 may change the caller's data. `p.hits` still shares what it points to with the caller.",
);
