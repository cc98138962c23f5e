/** Where Go leaves the outcome to the compiler, the trace follows gc, and is in doubt if inlining could matter. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture } from '../support/fixture';
import { sentenceText } from '../support/snapshot-text';
import { sentences, traceIn } from './support';

async function builtWith(version: number, source: string) {
  const files = `package main; ${source}\n//- /m/go.mod\nmodule m\ngo 1.22\n//- /go/VERSION\ngo1.${version}.0\n//- /go/src/go.mod\nmodule std\n`;
  return traceIn(await fixture(files, { goroot: '/go' }));
}

const aliased =
  'func main() { var s []int; s = append(s, 1, 2); t := s; s = append(s, 3); t[0] = 9; print(s[0], cap(s), len(t[:1])) }';
const collected = `func upTo(n int) []int { var s []int; for i := range n { s = append(s, i) }; return s }
func main() { print(cap(upTo(3))) }`;

const exact: Record<string, [version: number, source: string, output: string]> = {
  'a small append has a buffer on the stack': [25, aliased, '941'],
  'an older Go has no such buffer': [24, aliased, '141'],
  'only the first append to a variable gets its buffer': [
    26,
    'func main() { var a []int; b := append(a, 1); c := append(a, 2); print(cap(b), cap(c)) }',
    '41',
  ],
  'the body of a loop comes before its post statement': [
    26,
    'func main() { var s []int; for ; len(s) < 1; s = append(s, 1) { if s != nil { s = append(s, 2) } }; print(cap(s)) }',
    '1',
  ],
  'a buffer serves one turn of a loop': [
    26,
    'func main() { for range 2 { var s []int32; s = append(s, 1); print(cap(s)) } }',
    '82',
  ],
  'a slice that is spread gets no buffer': [
    26,
    'func main() { print(cap(append([]int{}, []int{1}...))) }',
    '1',
  ],
  'a field of a large struct gets no buffer': [
    26,
    'func main() { var b struct { s []int; m, n int }; b.s = append(b.s, 1); print(cap(b.s)) }',
    '1',
  ],
  'a slice that is built up and returned leaves its buffer with no room to spare': [26, collected, '3'],
  'before Go 1.26 it grows on the heap': [24, collected, '4'],
  'one whose capacity can be seen grows by the smallest steps': [
    26,
    'var kept []int; func main() { s := []int{}; for i := range 5 { s = append(s, i); print(cap(s)) }; kept = s }',
    '12348',
  ],
  'a variable is read after the call beside it, but an assertion is made before': [
    26,
    'var n = 1; var x any = 1; func set() int { n, x = 2, 2; return 0 }; func main() { print(n, x.(int), set()) }',
    '210',
  ],
  'so it is before a call inside &&': [
    26,
    'var x any = 1; func set() bool { x = 2; return true }; func main() { ok := true; print(x.(int), ok && set()) }',
    '1true',
  ],
  'a condition is put in an interface before the call beside it': [
    26,
    'var n int; func inc() int { n++; return 0 }; func show(v any, _ int) { print(v.(bool)) }; func main() { show(n > 0, inc()) }',
    'false',
  ],
};

for (const [name, [version, source, output]] of Object.entries(exact)) {
  test(name, async () => {
    const trace = await builtWith(version, source);
    assert.deepEqual([trace.output, sentenceText(trace.doubt)], [output, '']);
  });
}

test('the buffer is drawn on the stack, and its move is told', async () => {
  const trace = await builtWith(26, collected);
  const told = sentences(trace);
  const made = told.findIndex((sentence) => sentence.endsWith('a new array of capacity 4, on the stack.'));
  assert.equal(trace.snapshot(made).objects[0]?.cell.storage, 'stack');
  assert.ok(
    told.includes('`s` moves from its buffer on the stack to an array of capacity 3. `upTo` returns `s`.'),
  );
});

const open: Record<string, [source: string, doubt: RegExp]> = {
  'a capacity': [
    'func add(s []int) []int { return append(s, 1) }\nfunc main() { print(cap(add(nil))) }',
    /another capacity, and what line 2 prints/,
  ],
  'the capacity of a slice that is passed on': [
    'func use([]int) {}\nfunc main() { var s []int; for i := range 3 { s = append(s, i) }; use(s); print(cap(s)) }',
    /another capacity/,
  ],
  'when a variable is read': [
    'func show(v any, _ int) { print(v.(bool)) }\nfunc main() { ok := false; set := func() int { ok = true; return 0 }; show(ok, set()) }',
    /before or after its call, and what line 1 prints/,
  ],
};

for (const [name, [source, doubt]] of Object.entries(open)) {
  test(`${name} is in doubt where inlining decides it`, async () => {
    assert.match(sentenceText((await builtWith(26, source)).doubt), doubt);
  });
}
