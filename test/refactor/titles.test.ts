import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cursorIn } from '../support/fixes';
import { offeredAt } from './support';

const prelude = `package m
type T struct{ n int; next *T }
var global T
func (t *T) bump() { t.n++ }
func double(n int) int { return 2 * n }
func meddle() { global.n++ }
`;

/** The code, and the caveat of the first refactoring at the cursor. */
const cases: Record<string, [code: string, caveat: RegExp | undefined]> = {
  'a copy that is only read': ['func f($0t T) int { return double(t.n) + t.n }', undefined],
  'a copy that is written': ['func f($0t T) { t.n++ }', /^changes .* reach the original/],
  'a pointer method on the copy': ['func f($0t T) { t.bump() }', /^may change .* address/],
  'a write through an alias': ['func f($0t T, p *T) int { p.n = 0; return t.n }', /follows changes/],
  'a write to a part': ['func f($0t T, p *int) int { *p = 0; return t.n }', /follows changes/],
  'a write after the last read': ['func f($0t T, p *T) { p.n = t.n; p.bump() }', undefined],
  'unless a loop reads again': ['func f($0t T, p *T) { for range 2 { p.n += t.n } }', /follows changes/],
  'a write to another type': ['func f($0t T, s []string) int { s[0] = ""; return t.n }', undefined],
  'a callee that writes a global': ['func f($0t T) int { meddle(); return t.n }', /follows changes/],
  'a callee that writes its argument': ['func f($0t T) int { t.next.bump(); return t.n }', /follows changes/],
  'an unknown callee': ['func f($0t T, g func()) int { g(); return t.n }', /follows changes/],
  'a send': ['func f($0t T, c func() chan int) int { c() <- 1; return t.n }', /follows changes/],
  'a goroutine that it starts': ['func f($0t T, p *T) int { go p.bump(); return t.n }', /follows changes/],
  'a closure that writes': [
    'func f($0t T, p *T) int { g := func() { p.n++ }; g(); return t.n }',
    /follows changes/,
  ],
  'a copy into elements': ['func f($0t T, a, b []T) int { copy(a, b); return t.n }', /follows changes/],
  'an append into spare room': [
    'func f($0t T, a []T) int { _ = append(a, T{}); return t.n }',
    /follows changes/,
  ],
  'a write to a field of that type': [
    'func f($0t T, p *struct{ a, b T }) int { p.b.n++; return t.n }',
    /follows changes/,
  ],
  'a write beside such a field': [
    'func f($0t T, p *struct{ a T; s string }) int { p.s = ""; return t.n }',
    undefined,
  ],
  'a write to an entry': ['func f($0t T, m map[int]T) int { m[0] = T{}; return t.n }', undefined],
  'another goroutine': ['func f($0t T, c chan int) int { <-c; return t.n }', /follows changes/],
  'a closure that outlives the call': [
    'func f($0t T) func() int { return func() int { return t.n } }',
    /follows/,
  ],
  'a pointer that is only read': ['func f($0t *T) int { return t.n }', undefined],
  'a write through the pointer': ['func f($0t *T) { t.n = 1 }', /^changes .* no longer reach/],
  'a write further on': ['func f($0t *T, s []string) { s[t.n] = "" }', undefined],
  'a pointer that is handed on': ['func f($0t *T) *T { return t }', /the copy's address/],
  'a pointer that may be nil': ['func f($0t *T, b bool) bool { return b && t.n > 0 }', /nil pointer panics/],
  'a new object': ['func f() $0*T { t := &T{}; t.n = 1; return t }', undefined],
  'an object that points to itself': ['func f() $0*T { t := &T{}; t.next = t; return t }', /what was shared/],
  'an existing object': ['func f() $0*T { return &global }', /what was shared/],
  'a nil result': ['func f() $0*T { return nil }', /^changes .* zero value/],
  'a loop that reads': ['func f(s []T) (n int) { for _, $0t := range s { n += t.n }; return }', undefined],
  'a loop that writes elements first': [
    'func f(s []T) { for i, $0t := range s { s[i].n = 0; println(t.n) } }',
    /follows/,
  ],
  'a loop over a copy of an array': [
    'func f(a [2]int) { for _, $0n := range a { a[1] = n } }',
    /the loop follows/,
  ],
  'a loop whose callee may replace the slice': [
    'func f(p *struct{ s []int }, g func(int)) { for _, $0n := range p.s { g(n) } }',
    /the loop follows/,
  ],
};

for (const [name, [code, expected]] of Object.entries(cases)) {
  test(`the title is honest about ${name}`, async () => {
    const [first] = offeredAt(await cursorIn(prelude + code));
    const caveat = /\((.* behaviour: .*)\)$/.exec(first!.title)?.[1];
    if (expected) assert.match(caveat ?? '', expected);
    else assert.equal(caveat, undefined);
  });
}

test('nothing is offered on an ordinary use, a broken function or a variadic parameter', async () => {
  for (const code of [
    'func f(t *T) int { return $0t.n }',
    'func f($0t *T) { t. := }',
    'func f($0t ...T) {}',
  ]) {
    assert.deepEqual(offeredAt(await cursorIn(prelude + code)), []);
  }
});
