import { says } from './support';

says(
  'a function tells what it changes, what it leaves alone and where it allocates',
  `
type Class struct{ pupils []string }
func $0enrol(class *Class, form *Item) {
	name := ""
	for _, tag := range form.Tags { name += tag }
	class.pupils = append(class.pupils, name)
}`,
  '`enrol` changes `class.pupils` (line 5)',
  'It only reads `form`.',
  'It allocates on line 4 (in a loop, `+=` makes a new string) and line 5 (`append` may grow `class.pupils`).',
);

const ADOPT = `
var adopted int
func adopt(s *Server, c *Config, tags []string) []string {
	s.config = c
	adopted++
	return tags[1:]
}`;

says(
  'it tells what it keeps, the globals that it writes, and what its result shares',
  ADOPT.replace('adopt(', '$$0adopt('),
  '`adopt` changes `s.config` and `adopted` (lines 3 and 4) · allocates nothing',
  'It may keep `c` in `s.config` (line 3). Its result may share memory with `tags`.',
);

says(
  "a call tells the same in the caller's names",
  `${ADOPT}\nfunc f(web *Server, it Item) { use($0adopt(web, it.Owner, it.Tags)) }`,
  '`adopt` changes `web.config` (line 3) · allocates nothing',
  '`adopt` changes `adopted` (line 4). `adopt` may keep `it.Owner` in `web.config` (line 3). The result of `adopt` may share memory with `it.Tags`.',
);

says(
  'nothing is denied of what goes to code out of sight',
  'func $0visit(s *Server, each func(*Config)) { each(s.config) }',
  '`visit` allocates only if `each` (line 1) does, which Pointee could not tell',
  'Code that Pointee could not follow (line 1) may change or keep `s.config`.',
);

says(
  'many sites are a list',
  `
var sink any
func $0fill(it Item, m map[int]int) {
	sink = it.Tags
	sink = &Config{Port: 1}
	for i := range 3 { m[i] = i }
}`,
  '`fill` changes `sink` (lines 3 and 4)',
  '`fill` may change entries of `m` (line 5). It may keep `it.Tags` after it returns (line 3).',
  'It can allocate in 3 places.',
  '- line 3: `it.Tags` is copied to the heap for an interface',
  '- line 4: `&Config{…}` goes to the heap',
  '- line 5: in a loop, a new key may grow `m`',
);

says(
  'a function of plain values is one line',
  'func $0add(a, b int) int { return a + b }',
  'allocates nothing',
);

says(
  'a variable on the stack names the line that allocates a copy of it',
  `
var sink any
func f(n int) {
	$0c := Counter{n, n}
	sink = c
}`,
  'struct, 16 B · stack · line 4 allocates a copy',
);

says(
  'a global that a callee assigns is changed too, and a function that is passed as a value has its hover',
  `
var seen struct{ ports []int }
func mark() { seen.ports[0] = 1 }
func outer() { mark() }
func f() { use($0outer) }`,
  '`outer` may change `seen` (line 3) · allocates nothing',
);
