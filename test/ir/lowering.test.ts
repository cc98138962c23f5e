import assert from 'node:assert/strict';
import { test } from 'node:test';
import { functionsOf } from '../../server/src/ir/functions';
import { fixture } from '../support/fixture';
import { irText } from '../support/ir-text';

const PRELUDE = `package main
type Inner struct{ n int }
func (i *Inner) Inc() {}
func (i Inner) Get() int { return 0 }
type Outer struct{ Inner; ptr *Inner }
type Wrapper struct{ *Outer }
func two() (int, *Inner) { return 0, nil }
func show(values ...any) {}
func pop(s *[]int) int { return 0 }
`;

async function lowered(code: string, goVersion = '1.26') {
  const { pkg, file } = await fixture(`${PRELUDE}${code}\n//- /m/go.mod\nmodule m\ngo ${goVersion}\n`);
  return functionsOf({ pkg, declaration: file.declarations.at(-1)! })
    .map(irText)
    .join('\n--\n');
}

const CASES: [name: string, code: string, expected: string, goVersion?: string][] = [
  [
    'code that is left out gets every variable in scope, and the results',
    'func f(a int) int {\n{ b := 1 }\n...\nc := 2\n}',
    'b0: b := 1; evaluate unknown(&a, &t1); c := 2; return',
  ],
  ['implicit address', 'func f(o Outer) { o.Inc() }', 'b0: call Inc(&o.Inner); return'],
  ['implicit dereference', 'func f(o *Outer) { o.ptr.Get() }', 'b0: t1 = call Get((*(*o).ptr)); return'],
  ['embedded pointer', 'func f(w Wrapper) { w.n = 1 }', 'b0: (*w.Outer).Inner.n = 1; return'],
  [
    'variadic arguments are boxed',
    'func f(n int) { show(n, nil) }',
    'b0: call show(sliceLiteral(box(n), zero(any))); return',
  ],
  [
    'several results as arguments',
    'func f() { show(two()) }',
    'b0: t0, t1 = call two(); call show(sliceLiteral(box(t0), box(t1))); return',
  ],
  [
    'a swap is one assignment',
    'func f(s []int) { s[0], s[1] = s[1], s[0] }',
    'b0: s[0] = s[1], s[1] = s[0]; return',
  ],
  [
    'comma-ok',
    'func f(m map[int]int) { v, ok := m[1]; _, _ = v, ok }',
    'b0: t3, t4 = probe m{1}; v := t3, ok := t4; evaluate v; evaluate ok; return',
  ],
  [
    'len comes before a later call',
    'func f(s []int) int { return len(s) + pop(&s) }',
    'b0: t2 = len(s); t3 = call pop(&s); t1 = t2 + t3; return',
  ],
  [
    'a closure shares what it captures',
    'func f(n int) { func() { n++ }() }',
    'b0: call f.func1[n](); return\n--\nb0: n = n + 1; return',
  ],
  [
    'each operand of && has a branch',
    'func f(a, b bool) { if a && !b { show() } }',
    'b0: branch a b1 b3\nb1: branch b b3 b2\nb2: call show(zero([]any)); jump b3\nb3: return',
  ],
  [
    'a range variable is new in each iteration',
    'func f(s []int) { for _, v := range s { _ = v } }',
    'b0: t1 = s; iterate; jump b1\nb1: next b2 b4\nb2: v := t1[t2]; evaluate v; jump b3\nb3: jump b1\nb4: return',
  ],
  [
    'before Go 1.22 it is declared once',
    'func f(s []int) { for _, v := range s { _ = v } }',
    'b0: t1 = s; v := zero(int); iterate; jump b1\nb1: next b2 b4\nb2: v = t1[t2]; evaluate v; jump b3\nb3: jump b1\nb4: return',
    '1.21',
  ],
  [
    'an addressed for variable is renewed',
    'func f() { for i := 0; ; i++ { _ = &i } }',
    'b0: i := 0; jump b1\nb1: jump b2\nb2: evaluate &i; jump b3\nb3: i := i; i = i + 1; jump b1',
  ],
  [
    'returning leaves a loop over a function',
    'func f(seq func(func() bool)) { for range seq { return } }',
    'b0: t1 = seq; iterate; jump b1\nb1: next b2 b3\nb2: leave; return\nb3: return',
  ],
  [
    'a promoted field as a key',
    'func f() { _ = Outer{n: 1} }',
    'b0: evaluate composite(composite(1)); return',
    '1.27',
  ],
  [
    'an unresolved method may take the address',
    'func f(o Outer) { o.Missing(1) }',
    'b0: call unknown(unknown(&o))(1); return',
  ],
];

for (const [name, code, expected, goVersion] of CASES) {
  test(name, async () => {
    assert.equal(await lowered(code, goVersion), expected);
  });
}
