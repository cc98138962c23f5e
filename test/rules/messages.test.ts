import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { checkDeclaration } from '../../server/src/rules/check';
import { textOf } from '../../server/src/syntax/walk';
import { findingsOf } from '../support/findings';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';

const PRELUDE = `package main
type Item struct { Price int; Tags []string; Owner *Item }
func (i *Item) free() { i.Price = 0 }
`;

/** Each finding as its marked code, its message, and the same for its related locations. */
async function report(code: string) {
  const at = await fixture(PRELUDE + code);
  return findingsOf(new FactCache(), at)
    .filter(({ rule }) => rule !== 'mixed-receivers')
    .flatMap((finding) =>
      [finding, ...finding.related].map(({ file, node, message }) => `${textOf(file, node)}: ${message}`),
    );
}

test('a lost write names the copy, its source and the part that is written', async () => {
  assert.deepEqual(await report('func f(cart []Item) { for i, item := range cart { item.Price = i } }'), [
    'item.Price: `item` is a copy of `cart[i]`, so this write to `item.Price` is lost',
    'item: `item` is copied here',
  ]);
});

test('a write by a callee names the callee and the field', async () => {
  assert.deepEqual(await report('func f(item Item) { item.free() }'), [
    "item.free(): `item` is a copy of the caller's `Item`, so what `item.free` writes to `item.Price` is lost",
    'item: `item` is copied on each call',
  ]);
});

test('a stale pointer is linked to the append and to the use', async () => {
  assert.deepEqual(await report('func f(s []int) []int { p := &s[0]; s = append(s, 1); *p = 2; return s }'), [
    '&s[0]: an append can move `s` to a new array, and this pointer is then used while it still points into the old one',
    's: `s` can move here',
    '*p: this goes to the old array',
  ]);
});

test('a nil embedded pointer is named although the code does not spell it', async () => {
  assert.deepEqual(
    await report('type Sale struct{ *Item }\nfunc f() int { sale := Sale{}; return sale.Price }'),
    ['sale: `sale.Item` is nil here, so following it panics', 'Sale{}: it is nil from here'],
  );
});

test('quoted code is one short line with no backtick in it', async () => {
  const [finding] = await report(
    'func f(m map[string]Item) {\nitem := m[`a\n' + 'b'.repeat(60) + '`]\nitem.Price++\n}',
  );
  assert.equal(
    finding,
    `item.Price: \`item\` is a copy of \`m["a ${'b'.repeat(42)}…\`, so this write to \`item.Price\` is lost`,
  );
});

test('a function with a syntax error is silent, and so is a call of it, but its neighbour is not', async () => {
  const found = await report(`
func broken(item *Item) { item.Price = 1; if ) }
func caller(item Item) { broken(&item) }
func neighbour(n int) { n++ }`);
  assert.deepEqual(found.slice(0, 1), [
    "n: `n` is a copy of the caller's `int`, so this write to it is lost",
  ]);
  assert.equal(found.length, 2);
});

test('what is unresolved is never warned about', async () => {
  const at = await fixture(`package main
import "example.com/missing"
type Item struct { missing.Base; Price int }
func a(v missing.Value) { v.Field = 1 }
func b(item Item) { item.Price = 1; item.Promoted() }
func c() { var p *Item; missing.Fill(&p); p.Price = 1 }`);
  assert.deepEqual(findingsOf(new FactCache(), at), []);
});

test('what holds for any type is found without the dependency that declares it', async () => {
  const at = await fixture(`package main
import "example.com/missing"
func list(pods missing.List, byName missing.Index) (refs []missing.Ref) {
	for _, pod := range pods.Items {
		refs = append(refs, missing.Ref{Pod: &pod})
		byName[pod.Name] = &pod
	}
	return refs
}
//- /m/go.mod
module m
go 1.20`);
  const found = findingsOf(new FactCache(), at).map(
    ({ rule, node }) => `${at.file.lines.lineOf(node.start)} ${rule}`,
  );
  assert.deepEqual(found, ['5 shared-loop-var', '6 shared-loop-var']);
});

test('only a struct or an array is a large copy, whatever the limit', async () => {
  const at = await fixture('package main\nfunc f(list []int, pair [2]int) int { return list[0] + pair[0] }');
  const findings = checkDeclaration(new FactCache(), at, at.file.declarations[0]!, {
    hints: true,
    largeCopyBytes: 8,
  });
  assert.deepEqual(
    findings.map(({ message }) => message),
    ['each call copies 16 bytes into `pair`'],
  );
});

test('a marker is not called a lock', async () => {
  const source = 'type noCopy struct{}\ntype Message struct{ mark [0]noCopy }\nfunc f(m Message) {}';
  assert.deepEqual(await report(source), [
    'm: each call copies `m`, whose field `mark` marks it as not to be copied',
  ]);
});

test('a hint about a type is given once, with the other places', async () => {
  const source =
    'type Big [99]int\nfunc e(own Big) int { own[0]++; return own[0] }\nfunc f(a Big) {}\nfunc g(all []Big) { for _, b := range all { _ = b } }';
  assert.deepEqual(await report(source), [
    'a: each call copies 792 bytes into `a`; the package copies `Big` in one other place too',
    'b: `b` is a copy too',
  ]);
});

test('a lost append is never seen by a slice, and not by an assertion or a call', async () => {
  const messageOf = async (body: string) =>
    (await report(`func f(box any, get func() *Item, boxes []any) { ${body} }`))[0];
  assert.equal(
    await messageOf('s := box.([]int); s = append(s, 1)'),
    "s: `s` is a copy of the header of the slice in `box`, so the caller's slice never sees what is appended here",
  );
  assert.equal(
    await messageOf('switch s := boxes[0].(type) { case []int: s = append(s, 1) }'),
    's: `s` is a copy of the header of the slice in `boxes[0]`, so that slice never sees what is appended here',
  );
  assert.equal(
    await messageOf('s := get().Tags; s = append(s, "a")'),
    's: `s` is a copy of the header of `get().Tags`, so the original never sees what is appended here',
  );
});

test('a line that makes one mistake twice is told so once', async () => {
  assert.deepEqual(await report('func f(all *[]int) { if all == nil { *all = append(*all, 1) } }'), [
    '*all: `all` is nil here, so following it panics',
    'all == nil: it is known to be nil by this test',
  ]);
});

test('a pointer that cannot match is linked to where it is made', async () => {
  assert.deepEqual(
    await report(
      'func f(item Item) bool { other := Item{Owner: new(Item)}; n := new(int); return item.Owner == other.Owner || n == find() }\nfunc find() *int { return new(int) }',
    ),
    [
      'n == find(): these never match: `==` compares addresses, and `n` is a new pointer',
      'new(int): the pointer is made here',
    ],
  );
});

test('a false snapshot is linked to the write and to the comparison', async () => {
  assert.deepEqual(
    await report('func f(item *Item) bool { old := item; item.free(); return old.Price > item.Price }'),
    [
      'old: `old` does not keep the old value: it points to the same value as `item`, so the later comparison never sees a change',
      'item.free(): `old` sees this change too',
      'old.Price > item.Price: this compares the value with itself',
    ],
  );
});

test('a bare return names the result that went back to the pool', needsGo, async () => {
  const at = await fixture(
    `package main
import "sync"
var pool sync.Pool
type Job struct{ ID int }
func f() (job *Job) { job = pool.Get().(*Job); pool.Put(job); return }`,
    { go: true },
  );
  assert.deepEqual(
    findingsOf(new FactCache(), at).map(({ message }) => message),
    ['`job` is used after it went back to the pool, so other code may have overwritten it'],
  );
});

test('a guarded field of a copied struct is named as Go selects it', async () => {
  const at = await fixture(`package main
import "sync"
type Config struct{ Peers []int }
type Node struct { mu sync.Mutex; config *Config }
func (n *Node) Reset() { n.mu.Lock(); defer n.mu.Unlock(); n.config.Peers[0] = 0 }
func (n *Node) Config() Config { n.mu.Lock(); defer n.mu.Unlock(); return *n.config }`);
  const [finding] = findingsOf(new FactCache(), at);
  assert.match(finding.message, /on the same array as `n\.config\.Peers`/);
});
