import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { graphOf } from '../../server/src/overview/overview';
import { overviewFor } from '../../server/src/panel/overview';
import { functionFor } from '../../server/src/panel/subject';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';

const path = '/m/main.go';
const subject = { path, line: 1, name: 'f' };
const shared = `
type T struct { n int; next *T }
var hook func()
func keep(t *T, next *T) { t.next = next }
func wrap(next *T) *T { return &T{next: next} }
func either(a, b *int) *int { if *a > 0 { return a }; return b }`;

/** The function starts on line 1. */
async function serviceFor(code: string): Promise<Service> {
  return new Service((await fixture(`package m; ${code}\n${shared}`)).workspace);
}

/** `>` points and `o` is a copy. `=` is solid and `-` dashed. */
async function arrowsIn(code: string): Promise<string[]> {
  const service = await serviceFor(code);
  const { arrows } = graphOf(service, functionFor(service, subject), []);
  const texts = arrows.map(({ kind, from, to, tail, head, certain }) => {
    const link = (certain ? '=' : '-') + (kind === 'copy' ? 'o' : '>');
    return [from.title, tail, link, to.title, head].filter(Boolean).join(' ');
  });
  return [...new Set(texts)].sort();
}

const cases: [string, string, string[]][] = [
  [
    'each of two settings in a row is certain',
    '() { var a, b int; p := &a; p = &b; *p = 1 }',
    ['p => a', 'p => b'],
  ],
  [
    'a setting in a branch is not',
    '(c bool) { var a int; var p *int; if c { p = &a }; q := p; _ = q }',
    ['p -> a', 'q -> a'],
  ],
  ['nor one in a loop', '(n int) { var a int; var p *int; for range n { p = &a }; _ = p }', ['p -> a']],
  [
    'nor one that an endless loop can avoid',
    '(c bool) { var a int; var p *int; if c { p = &a; _ = p; return }; for {} }',
    ['p -> a'],
  ],
  [
    'nor one that a turn can skip',
    '(c bool) { var a int; for { var p *int; if c { continue }; p = &a; _ = p } }',
    ['p -> a'],
  ],
  [
    'a callee may give either argument',
    '() { var a, b int; p := either(&a, &b); _ = p }',
    ['p -> a', 'p -> b'],
  ],
  ['a callee may store its argument', '() { var a, b T; keep(&a, &b) }', ['a next -> b']],
  [
    "a callee's new object holds its argument",
    '() { var a T; p := wrap(&a); _ = p }',
    ['T next -> a', 'p => T'],
  ],
  [
    'a pointer ends on a field, and a slice on a window',
    '() { var t T; var a [4]int; p, s := &t.n, a[1:3]; _, _ = p, s }',
    ['p => t n', 's => a [1:3]'],
  ],
  [
    'a copy shares what the original points to',
    '() { var z T; a := T{next: &z}; b := a; _ = b }',
    ['a next => z', 'b =o a', 'b next => z'],
  ],
  [
    'a field may have changed since the call began',
    '(t *T) { hook(); p := t.next; _ = p }',
    ['T next => T', 'p -> T', 't => T'],
  ],
  [
    'a map may lack the key',
    '(m map[int]*T) { p := m[0]; _ = p }',
    ['m => map[int]*T', 'map[int]*T […] => T', 'p -> T'],
  ],
  [
    'an interface may hold a nil pointer',
    '(c bool) { var a int; var p *int; if c { p = &a }; var i any = p; _ = i }',
    ['i -> a', 'p -> a'],
  ],
  [
    'a range variable is a copy of an element',
    '() { var a [2]struct{ n int }; for _, e := range a { _ = e } }',
    ['e =o a […]'],
  ],
  [
    'an append may move',
    '(s []int) { t := append(s, 1); _ = t }',
    ['s => array of int', 't -> array of int'],
  ],
  [
    'a conversion from an unresolved type may copy',
    '() { r := []rune(missing.Text()); r[0] = 1 }',
    ['r -> value of unknown type'],
  ],
  [
    'a returned closure shares a variable',
    '() func() { n := 0; return func() { n++ } }',
    ['func literal => n', 'result => func literal'],
  ],
  [
    'one return of two is not certain',
    '(c bool) *int { n := 0; if c { return nil }; return &n }',
    ['result -> n'],
  ],
  [
    'a goroutine gets its arguments',
    '() { var a, b T; go keep(&a, &b) }',
    ['a next -> b', 'go keep => a', 'go keep => b'],
  ],
];

for (const [name, code, expected] of cases) {
  test(name, async () => assert.deepEqual(await arrowsIn(`func f${code}`), expected));
}

test('it says what reaches the caller and what is warned of, and where each is', async () => {
  const service = await serviceFor(
    'func f(all []T, t *T) {\nfor _, each := range all { each.n = 1 }\nt.next = &T{}\n}',
  );
  const { boxes, mermaid } = takeAll(overviewFor(service, { subject }));
  const lineOf = (text: RegExp) => boxes.find(({ description }) => text.test(description))?.source.line;
  assert.equal(lineOf(/^Warning, line 2; each is a copy .*; about each$/), 2);
  assert.equal(lineOf(/^T #\d; made on line 3 · heap; can reach the caller$/), 3);
  assert.equal(lineOf(/^T #\d; the caller's; next written, line 3; must point to T #\d/), 1);
  assert.match(mermaid, /--o\|".*copy of \[…\]<br\/>line 2/);
});

test("it is of the cursor's function, or of the subject between functions", async () => {
  const service = await serviceFor('func f() {}');
  const nameAt = (line: number) => takeAll(overviewFor(service, { subject, cursor: { path, line } })).name;
  assert.deepEqual([nameAt(5), nameAt(3)], ['keep', 'f']);
});

test('it follows an edit, and names a line that cannot be read', async () => {
  const service = await serviceFor('func f() {}');
  assert.deepEqual(takeAll(overviewFor(service, { subject })).remarks, ['No arrows to draw.']);
  service.setBuffer(path, 'package m; func f() {\n\ta := 1\n\tp := &a\n\tx := = p\n}\n');
  const { boxes, remarks } = takeAll(overviewFor(service, { subject }));
  assert.equal(boxes[1]?.description, 'p *int; must point to a (line 3)');
  assert.match(remarks[0] ?? '', /line 4/i);
});

test('a large function is cut down, keeps its warning, and says what is left out', async () => {
  const pairs = Array.from({ length: 30 }, (_unused, i) => `p${i} := &T{}; _ = p${i}`).join('\n');
  const service = await serviceFor(`func f(all []T) {\n${pairs}\nfor _, each := range all { each.n = 1 }\n}`);
  const { boxes, remarks } = takeAll(overviewFor(service, { subject }));
  assert.equal(boxes.length, 17);
  assert.ok(boxes.some(({ description }) => description.startsWith('Warning, line 32')));
  assert.match(remarks.at(-1) ?? '', /^Left out: 48 boxes, among them p6, p7, .* and 16 more\.$/);
});
