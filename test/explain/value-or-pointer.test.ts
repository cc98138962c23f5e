import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hoverAt, type HoverOptions } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import { STILL_LOOKING } from '../../server/src/flow/survey';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';

const POINT = 'type Point struct{ X, Y int }';

/** The code starts on line 1, and `Point` follows it in the same file. */
async function hover(code: string, options: Partial<HoverOptions> = {}): Promise<string> {
  const [first = '', ...others] = code.trim().split(/^(?=\/\/- )/m);
  const point = first.includes('Point struct') ? '' : POINT;
  const at = await fixture(`package main; ${first}\n${point}\n${others.join('')}`, { go: usesGo(code) });
  return hoverAt(new FactCache(), at, at.cursor, { format: 'text', ...options })?.markdown ?? '';
}

function usesGo(code: string): boolean {
  return code.trim().startsWith('import');
}

/** The hover's first line is the verdict, and it has each of the other sentences. */
function rules(name: string, code: string, verdict: string, ...sentences: string[]): void {
  test(name, usesGo(code) ? needsGo : {}, async () => {
    const text = await hover(code);
    assert.equal(text.split('\n')[0], verdict);
    for (const sentence of sentences) assert.ok(text.includes(sentence), text);
  });
}

const HOVERED = 'type $0Point struct{ X, Y int }';

for (const [name, code, verdict] of [
  [
    'nothing',
    'func f(p Point) Point { p = Point{}; return p }',
    'Use `Point`: 16 B, never changed, never nil',
  ],
  ['a method', 'func (p *Point) Move() { p.X++ }', 'Use `*Point`: `Move` changes it (line 1)'],
  ['a whole write', 'func zero(p *Point) { *p = Point{} }', 'Use `*Point`: `zero` changes it (line 1)'],
  [
    'a lost write',
    'func (p Point) Move() { p.X++ }',
    'Use `*Point`: `Move` changes only its copy, so the change is lost (line 1)',
  ],
  [
    'a copy that is returned',
    'func (p Point) Moved() Point { p.X++; return p }',
    'Use `Point`: 16 B, `Moved` changes a copy of its own (line 1), never nil',
  ],
  [
    'a callee that writes a field',
    'func inc(n *int) { *n++ }; func f(p *Point) { inc(&p.X) }',
    'Use `*Point`: `f` changes it (line 1)',
  ],
  [
    'a callee that reads a field',
    'func get(n *int) int { return *n }; func f(p *Point) int { return get(&p.X) }',
    'Use `Point`: 16 B, never changed, never nil',
  ],
  [
    'an address that is handed out',
    'func f(p *Point) *int { return &p.X }',
    'Use `*Point`: `f` takes the address of a field (line 1)',
  ],
  [
    'setting up',
    'func mk() *Point { return &Point{} }; func f() int { p := mk(); p.X = 1; return p.X }',
    'Use `Point`: 16 B, changed only where it is made or held (line 1), never nil',
  ],
  [
    'a write after it is stored',
    'func f(m map[int]*Point) { p := &Point{}; m[0] = p; p.X = 1 }',
    'Use `*Point`: `f` changes it (line 1)',
  ],
  [
    'a kept alias',
    'var at Point; var to = &at; func f() { at.X++ }',
    'Use `*Point`: a pointer is kept to one that is changed in place (line 1)',
  ],
  [
    'comparison',
    'func same(a, b *Point) bool { return a == b }',
    'Use `*Point`: its pointers are compared (line 1)',
  ],
  [
    'an assertion',
    'func f(x any) int { return x.(*Point).X }',
    'Use `*Point`: it is taken out of an interface as `*Point` (line 1)',
  ],
  [
    'pointer keys',
    'var seen = map[*Point]bool{}',
    'Use `*Point`: its pointers are the keys of a map (line 1)',
  ],
  [
    'an interface',
    'func (p *Point) Error() string { return "" }; var _ error = (*Point)(nil)',
    'Use `*Point`: only `*Point` implements `error` (line 1)',
  ],
  [
    'receivers alone',
    'func (p *Point) Sum() int { return p.X + p.Y }',
    'Either `Point` or `*Point` will do: 16 B, never changed, never nil',
  ],
  [
    'a failure',
    'func f(err error) (*Point, error) { return nil, err }',
    'Use `Point`: 16 B, never changed, nil is returned only on failure (line 1)',
  ],
  [
    'a field that nobody sets',
    'type Line struct{ from *Point }; var _ = Line{}',
    'Use `Point`: 16 B, never changed',
  ],
  ['a missing entry', 'func f(m map[int]*Point) int { return m[0].X }', 'Use `Point`: 16 B, never changed'],
  ['an unset variable', 'func f() int { var p *Point; return p.X }', 'Use `Point`: 16 B, never changed'],
  [
    'reflection',
    'func f(bind func(any)) { bind(&[]Point{}) }',
    'Use `Point`, as far as can be seen: 16 B, not changed through a shared pointer',
  ],
  [
    'a conversion',
    'type Pair Point; func f(p *Point) { (*Pair)(p).X = 1 }',
    'Use `Point`, as far as can be seen: 16 B, not changed through a shared pointer',
  ],
  [
    'generic code',
    'func zero[T any](p *T) { var z T; *p = z }; func f(p *Point) { zero(p) }',
    'Use `Point`, as far as can be seen: 16 B, not changed through a shared pointer',
  ],
  [
    'an unresolved value',
    'func f() { missing().X = 1 }',
    'Use `Point`, as far as can be seen: 16 B, not changed through a shared pointer',
  ],
] as const) {
  rules(`the verdict on a type, given ${name}`, `${code}\n${HOVERED}`, verdict);
}

rules(
  'a lock, which replaces the sentence about copying',
  `import "sync"
type $0Cache struct { mu sync.Mutex; n int }
func (c *Cache) Put() { c.n++ }`,
  'Use `*Cache`: `Put` changes it (line 3), and it holds a lock (line 2)',
);

rules('a large type', 'type $0Page struct{ bytes [512]byte }', 'Use `*Page`: each copy takes 512 B');
rules(
  'a linked type',
  'type $0Node struct{ next *Node }',
  'Use `*Node`: it links to others through `next` (line 1)',
);

rules(
  'what a field refers to may change',
  'type $0Set struct{ m map[int]bool }; func (s Set) Add() { s.m[0] = true }',
  'Use `Set`: 8 B, its own fields never changed, never nil',
);

rules(
  'an optional field does not make the type a pointer type',
  `type Box struct{ corner *Point }; func f(b Box) bool { return b.corner == nil }\n${HOVERED}`,
  'Use `Point`: 16 B, never changed',
  'Use `*Point` where nil stands for none (line 1).',
);

const GEO = '//- /m/geo/geo.go\npackage geo\ntype $0point struct{ X int }\nvar Origin = &point{}';

rules(
  'a change in a package that never names the type',
  `func main() {}\n//- /m/app/app.go\npackage app\nimport "m/geo"\nfunc Shift() { geo.Origin.X++ }\n${GEO}`,
  'Use `*point`: `Shift` changes it (app.go:3)',
);

rules(
  'a change for another platform',
  `func main() {}\n//- /m/geo/a_windows.go\npackage geo\nfunc shift() { Origin.X++ }\n${GEO}`,
  'Use `*point`: `shift` changes it (a_windows.go:2)',
);

rules(
  'a change in a test',
  `${HOVERED}\n//- /m/a_test.go\npackage main\nfunc spoil(p *Point) { p.X++ }`,
  'Use `Point`: 16 B, changed only in tests (a_test.go:2), never nil',
);

rules(
  'a pointer parameter that need not be one',
  'func sum(p *$0Point) int { return p.X + p.Y }',
  'Use `Point`: 16 B, never changed, never nil',
  'Refactoring: Pass `p` by value.',
);

rules(
  'a parameter that a caller leaves nil',
  'func g(*Point) {}; func f(p *$0Point) { g(p) }\nfunc main() { f(nil) }',
  'Use `*Point`: nil stands for none (line 2)',
);

rules(
  'a copy of a type that a function changes elsewhere',
  'func sum(p $0Point) int { return p.X }\nfunc fill(p *Point) { p.X = 1 }',
  '`Point` will do here: 16 B, `sum` leaves its copy as it is',
  'Use `*Point` elsewhere: `fill` changes it (line 2).',
);

rules(
  'a result that may be nil',
  'func find(ok bool) *$0Point { if ok { return &Point{} }; return nil }',
  'Use `*Point`: nil stands for none (line 1)',
);

for (const [name, code, verdict] of [
  ['only read', 'var _ []*$0Point', 'Use `[]Point`: 16 B, never changed, never nil, all in one array'],
  [
    'changed while ranging',
    'func f(ps $0[]*Point) { for _, p := range ps { p.X++ } }',
    'Use `[]*Point`: `f` changes it in a range loop (line 1)',
  ],
  [
    'lost while ranging',
    'func f(ps $0[]Point) { for _, p := range ps { p.X++ } }',
    'Use `[]*Point`: a range loop changes only its copy of an element (line 1)',
  ],
  [
    'pointed to across an append',
    'func f(ps $0[]Point) []Point { p := &ps[0]; ps = append(ps, Point{}); p.X++; return ps }',
    'Use `[]*Point`: a pointer to an element is kept across an `append` (line 1)',
  ],
  [
    'changed by index',
    'func (p *Point) Move() { p.X++ }; func f(ps $0[]Point) { ps[0].Move() }',
    '`[]Point` will do here: 16 B, an element can be changed by its index',
  ],
  ['nil', 'func f(ps $0[]*Point) { ps[0] = nil }', 'Use `[]*Point`: nil stands for none (line 1)'],
] as const) {
  rules(`the verdict on a slice whose elements are ${name}`, code, verdict);
}

test('a refactoring that would be refused is not named', async () => {
  const text = await hover('func sum(p *$0Point) int { return p.X }; var _ func(*Point) int = sum');
  assert.match(text, /^Use `Point`/);
  assert.doesNotMatch(text, /Refactoring/);
});

test('on a type, the refactoring is that of a signature which goes against the verdict', async () => {
  assert.match(
    await hover(`func (p Point) Move() { p.X++ }\n${HOVERED}`),
    /Refactoring: Give `Move` a pointer receiver \(line 1\)\./,
  );
});

test('until the module is read, the hover says the rest and that it is still looking', async () => {
  const text = await hover(HOVERED, { surveyor: { ask: () => STILL_LOOKING } });
  assert.match(text, /^`Point` takes 16 B\n.*`Point` or `\*Point`\? Still looking/);
});

rules(
  'a parameter that is handed to a function which tests it for nil',
  'func g(p *Point) bool { return p != nil }\nfunc f(p *$0Point) { g(p) }',
  'Use `*Point`: nil stands for none (line 1)',
);

rules(
  'a type that is only decoded',
  `import "encoding/json"; func f(b []byte) (p Point) { json.Unmarshal(b, &p); return }\n${HOVERED}`,
  'Use `Point`: 16 B, changed only by decoding (line 1), never nil',
);

rules(
  "on a parameter's name, the verdict follows what the function does",
  'func f($0p *Point) { p.X = 1 }',
  "`p` points to the caller's `Point` · pointer, 8 B",
  'Use `*Point`: `f` changes it (line 1).',
);

rules(
  'a buffer, whose copies share storage',
  'import "bytes"; type Page struct{ text bytes.Buffer }; var _ $0Page',
  'Use `*Page`: it holds a `bytes.Buffer` that must not be copied (line 1)',
);
