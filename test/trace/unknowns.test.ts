import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { sentenceText } from '../support/snapshot-text';
import { assumed, picture, sentences, traced, traceIn } from './support';

const guarded = `type T struct{ n int }
func f(p *T, err error) {
	if p == nil { return }
	if err != nil { println("a"); println("b"); println("c"); return }
	p.n = 1
}`;

test('the path avoids early returns and errors, and an assumption can be flipped', async () => {
  const trace = await traced(guarded);
  assert.deepEqual(assumed(trace), ['`p == nil` is false', '`err != nil` is false']);
  assert.deepEqual(picture(trace), ['f: p=->#1, err=~nil', "#1 T (the caller's): {n:1*(?)}"]);
  assert.equal(trace.exact, false);

  const flipped = await traced(`\n\n${guarded}`, { flipped: [trace.assumptions[0]!.id] });
  assert.deepEqual(
    flipped.assumptions.map((made) => [made.line, made.flipped]),
    [[5, true]],
  );
  assert.deepEqual(picture(flipped), ['f: p=~nil, err=?']);
});

test('what is assumed once is not assumed again, or contradicted', async () => {
  const trace = await traced(`func f(n int, s string, list []int) {
	if n > 5 { println(n >= 3, n-1 < 2, n == 0); if n > 5 { println("again") } }
	if s == "go" { println(len(s), s) }
	if len(list) > 0 { println(list != nil) }
}`);
  assert.deepEqual(assumed(trace), ['`n > 5` is true', '`s == "go"` is true', '`len(list) > 0` is true']);
  assert.equal(trace.output, 'true false false\nagain\n2 go\ntrue\n');
});

test('a loop with an unknown end goes round twice', async () => {
  const trace = await traced(`type N struct{ next *N }
func f(n *N, list []int) { for ; n != nil; n = n.next { print("n") }; for range list { print("l") } }`);
  assert.equal(trace.output, 'nnll');
  assert.equal(assumed(trace).at(-1), '`list` has 2 elements');
});

test("whether an append reaches the caller's array is an assumption", async () => {
  const source = `func f(s []int) { t := append(s, 1); _ = t }`;
  const full = await traced(source);
  assert.deepEqual(assumed(full), ['`s` has 2 elements', '`s` has no spare capacity']);
  assert.equal(picture(full)[0], 'f: s=~#1[0 len 2 cap 2], t=#2[0 len 3 cap 4]');
  const roomy = await traced(source, { flipped: [full.assumptions[1]!.id] });
  assert.equal(picture(roomy)[0], 'f: s=~#1[0 len 2 cap 3], t=#1[0 len 3 cap 3]');
});

test('an unknown map and an unknown interface take shape as they are used', async () => {
  const trace = await traced(`func f(m map[string]int, x any) {
	if _, ok := m["a"]; !ok { m["a"] = 1; m["a"]++ }
	if p, ok := x.(*int); ok { *p = 3 }
}`);
  assert.deepEqual(picture(trace).slice(1), [
    `#1 map[string]int (the caller's): map["a":2 …]`,
    "#2 int (the caller's): 3*(?)",
  ]);
});

test('the usual path backs out of a panic that only its own guess leads to', async () => {
  const source = `func fail() { panic("bad") }
func f(bad bool) { if bad { println("cleaning up"); fail() } }`;
  const trace = await traced(source);
  assert.deepEqual([trace.end, trace.assumptions[0]!.flipped], ['returned', false]);
  assert.equal((await traced(source, { flipped: [trace.assumptions[0]!.id] })).end, 'panicked');
});

test('it does not back out of using a pointer that it has just found to be nil', async () => {
  const trace = await traced(`func f(p *int) { if p == nil { *p = 1 } }`);
  assert.equal(trace.end, 'panicked');
  assert.match(sentenceText(trace.reason), /nil pointer dereference/);
});

test('a call that is not entered makes unknown what it could reach, and nothing else', async () => {
  const trace = await traced(`type T struct{ n int; p *int }
func f(call func(*T, int) int) { a, b := 1, 2; t := T{3, &a}; r := call(&t, b); _ = r }`);
  assert.deepEqual(picture(trace), ['f: call=?, a=?, b=2, t={n:? p:?}, r=?']);
  assert.equal(
    sentences(trace)[3],
    'The trace does not enter `call`, so `r` is unknown, and so is what it could have written.',
  );
});

test('a library call that meets something unknown is given up as a whole', needsGo, async () => {
  const trace = await traced(
    `import ("slices"; "strings")
func f(n int, s string) { kept := []string{"a"}; _ = strings.Join(kept, s); list := []int{2, n}; slices.SortFunc(list, func(a, b int) int { return 0 }); slices.Sort(list) }`,
    { go: true },
  );
  assert.deepEqual(picture(trace).slice(1), [
    '#1 [1]string (line 2): ["a"]',
    '#2 [2]int (line 2): [?*(2) ?]',
  ]);
});

test('a func literal on its own has unknown captured variables', async () => {
  const trace = traceIn(await fixture('package p\nfunc g() { n := 1; _ = func() { n = 2 } }'), 'g.func1');
  assert.deepEqual(picture(trace), ['g.func1: n=2*(?)']);
});

test('parameters can be given literals', async () => {
  const trace = await traced(
    `type T struct{ a int8; s []string }
func f(n int, s string, p, q *T, m map[string]float64, x any) {}`,
    { values: { n: '-3', s: '"é"', p: '&T{s: {"x"}}', q: 'nil', m: '{"k": 2}', x: '1.5' } },
  );
  assert.deepEqual(picture(trace), [
    'f: n=-3*, s="é"*, p=->#2*, q=nil*, m=->#3*, x=float64(1.5)*',
    `#1 [1]string (the caller's): ["x"]`,
    "#2 T (the caller's): {a:0 s:#1[0 len 1 cap 1]}",
    `#3 map[string]float64 (the caller's): map["k":2]`,
  ]);
});

test('two parameters can alias', async () => {
  const trace = await traced(`func f(a, b *int, n int) { *a = 1; *b = 2; println(*a) }`, {
    values: { a: 'b', b: 'a' },
  });
  assert.equal(trace.output, '2\n');
  assert.deepEqual(
    trace.params.map(({ mayAlias }) => mayAlias),
    [['b'], ['a'], []],
  );
});

test('a value that does not fit is refused with the reason, and the parameter stays unknown', async () => {
  const values = { a: '300', b: 'nil', c: '1 +', d: 'g()', e: 'a', constructor: '1' };
  const trace = await traced(`func f(a int8, b, c, d int, e *int, toString int) {}`, { values });
  assert.deepEqual(
    trace.params.map(({ problem }) => problem),
    [
      'That is not a value of type int8.',
      'That is not a value of type int.',
      '1 + is not a Go literal.',
      'Only literals are understood, not other expressions.',
      'a cannot be the same as e.',
      undefined,
    ],
  );
  assert.deepEqual(picture(trace), ['f: a=?*, b=?*, c=?*, d=?*, e=?*, toString=?*']);
});

test('a flag has its default until the command line is parsed', needsGo, async () => {
  const source = `import "flag"
func f() { port := flag.Int("port", 80, ""); early := *port; flag.Parse(); _ = early }`;
  assert.deepEqual(picture(await traced(source, { go: true })), [
    'f: port=->#1, early=80',
    '#1 int (made by flag.Int, line 2): ?',
  ]);
});

test(
  'a call that is assumed to fail gives nil, whether its result or its error is used first',
  needsGo,
  async () => {
    for (const use of [
      'if err != nil { println(err) }; println(reply.Status)',
      'println(reply.Status, err)',
    ]) {
      const source = `import "net/http"; func f(url string) { reply, err := http.Get(url); ${use} }`;
      const usual = await traced(source, { go: true });
      const failed = await traced(source, { go: true, flipped: [usual.assumptions[0]!.id] });
      assert.deepEqual([usual.end, failed.end], ['returned', 'panicked']);
    }
  },
);
