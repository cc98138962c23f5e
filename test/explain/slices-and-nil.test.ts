// Lengths, fresh arrays and nil.
import { says } from './support';

says(
  'two appends are one possibility',
  `
func f() {
	var s []int
	for i := range 3 {
		if i == 0 { s = append(s, 0); continue }
		$0s = append(s, i)
	}
}`,
  '`s` is a window on an array that `append` made · slice, 24 B',
);

says(
  'an index past the length panics',
  `
func f() {
	slots := make([]bool, 0, 4)
	$0slots[0] = true
}`,
  '`slots` has length 0, so `slots[0]` on line 3 panics · slice, 24 B · len 0, cap 4',
  'Capacity is not length: it is only room for `append`. `slots` is a window on the array made on line 2.',
);

says(
  'unless a test keeps it from running',
  `
func f() {
	slots := make([]bool, 0, 4)
	if len(slots) > 0 { $0slots[0] = true }
}`,
  'slice, 24 B · len 0, cap 4 · on the array made on line 2',
);

says(
  "an append to a field lengthens its owner's slice",
  `
type Diary struct{ pages []string }
func (d *Diary) note(s string) { d.$0pages = append(d.pages, s) }`,
  "This lengthens `d.pages` in the caller's `Diary` · slice, 24 B",
  'The append writes into the array of `d.pages` if that has room, and else copies it to a new one.',
);

says(
  'a fresh array is not that of an earlier turn',
  `
func f() {
	var old []int
	for range 2 {
		cur := make([]int, 1)
		use(len(old), len($0cur))
		old = cur
	}
}`,
  'slice, 24 B · len 1, cap 1 · on the array made on line 4',
);

says(
  'nor the other way round',
  `
func f() {
	var old []int
	for range 2 {
		cur := make([]int, 1)
		use(len($0old), len(cur))
		old = cur
	}
}`,
  '`old` is nil, or a window on an array made on line 4 · slice, 24 B',
);

says(
  'a key that the map lacks',
  `
func f() {
	m := map[string][]int{"a": {1}}
	$0s := m["b"]
	use(s)
}`,
  '`s` is nil here · slice, 24 B',
  'The map has no such key. A nil slice has no elements to index, and no array until `append` makes one.',
);

says(
  'a key that it may lack',
  `
func f(m map[string][]int) {
	$0s := m["b"]
	use(s)
}`,
  '`s` is a slice copied from `m["b"]` · slice, 24 B · nil if the key is absent',
);

says(
  'a result that is nil only with an error',
  `
func get[T any](ok bool, failure error) (*T, error) {
	if !ok { return nil, fault{} }
	return new(T), nil
}
type fault struct{}
func (fault) Error() string { return "" }
func f(ok bool) {
	c, err := get[Config](ok, nil)
	if err != nil { return }
	$0c.Port = 4
}`,
  'pointer, 8 B · to the `Config` that `get[Config]` made on line 8',
);

says(
  'and one that is nil without',
  `
func find(ok bool) *Config {
	if !ok { return nil }
	return new(Config)
}
func f(ok bool) {
	c := find(ok)
	$0c.Port = 4
}`,
  'pointer, 8 B · may be nil (line 6) · to the `Config` that `find` made on line 6',
);

says(
  'the write on the hovered line counts, however deep it is',
  `
type Tray struct { eggs []int; used int }
func (t *Tray) put(n int) {
	$0t.eggs[t.used] = n
	t.used++
}`,
  "`t` points to the caller's `Tray` · pointer, 8 B",
  'The writes on lines 3 and 4 reach the caller.',
);

says(
  'of many lines, the nearest are named',
  `
func f(c *Config) {
	c.Port = 1
	c.Port = 2
	c.Port = 3
	$0c.Port = 4
	c.Port = 5
}`,
  "`c` points to the caller's `Config` · pointer, 8 B · not nil here",
  'The writes on lines 4, 5 and 3 other lines reach the caller.',
);

says(
  'a field through a pointer that the map lacks',
  `
func f() {
	m := map[int]*Config{}
	c := m[1]
	c.$0Port = 1
}`,
  '`c.Port` panics, because `c` is nil here · value, 8 B',
);

says(
  'the last piece of a split may have room',
  `
import "bytes"
func f(b []byte) []byte { last := bytes.Split(b, nil)[1]; return $0append(last, 0) }`,
  'The append writes into the array of `last` if that has room, and else copies it to a new one',
  '`b` shares the array of `last`.',
);

says(
  'only a later append can leave a pointer behind',
  `
func f(s []int) *int {
	s = append(s, 1)
	p := $0&s[0]
	s = append(s, 2)
	use(len(s))
	return p
}`,
  '`&s[0]` points to an element of `s`',
  'If an append on line 4 moves `s`, the pointer stays on the old array.',
);

says(
  'a second append names what it overwrites',
  `
func f() {
	base := make([]int, 0, 4)
	a := append(base, 1)
	b := $0append(base, 2)
	use(len(a), len(b))
}`,
  '`base` has room, so this writes into its array · len 0, cap 4',
  'It overwrites `a[0]`. `a` shares the array of `base`.',
);

says(
  'an append of what may be nothing may not move',
  `
func f(more []int) {
	s := []int{1}
	$0t := append(s, more...)
	t[0] = 2
}`,
  '`t` may be a window on the array that `append` made · slice, 24 B',
);
