import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { caveatsAt } from '../../server/src/diagram/caveats';
import { markdownOf } from '../../server/src/diagram/markdown';
import { mermaidOf } from '../../server/src/diagram/mermaid';
import { sceneOf } from '../../server/src/diagram/scene';
import { sceneText } from '../../server/src/diagram/text';
import type { Trace } from '../../server/src/trace/trace';
import { needsGo } from '../support/needs';
import { sentenceText } from '../support/snapshot-text';
import { assumed, checkStep, picture, stepsOf, traced } from './support';

async function example(source: string, options: Parameters<typeof traced>[1] = {}): Promise<Trace> {
  const trace = await traced(source, { example: true, ...options });
  for (const index of stepsOf(trace)) checkStep(trace, index);
  return trace;
}

function doubts(trace: Trace): string[] {
  return trace.doubts.map(({ text }) => sentenceText(text));
}

test('a list has three nodes', async () => {
  const trace = await example(`type N struct{ v int; next *N }
func f(head *N) { var prev *N; for head != nil { head.next, prev, head = prev, head, head.next }; println(prev.v) }`);
  assert.deepEqual(picture(trace, 0), [
    'f: head=->#1*',
    '#1 N (example): {v:10 next:->#2}',
    '#2 N (example): {v:20 next:->#3}',
    '#3 N (example): {v:30 next:nil}',
  ]);
  assert.deepEqual([trace.output, trace.assumptions], ['30\n', []]);
});

test('a tree is a search tree of three, whose links agree', async () => {
  const trace = await example(`type T struct{ key int; left, right, parent *T }
func f(t *T) { println(t.left.key, t.key, t.right.key, t.left.parent == t, t.parent == nil) }`);
  assert.equal(trace.output, '10 20 30 true true\n');
});

test('a slice has three elements and room for another', async () => {
  const trace = await example(
    `func f(s []int) { t := append(s, 7); t[0] = 1; println(len(s), cap(s), s[0]) }`,
  );
  assert.equal(trace.output, '3 4 1\n');
});

test('an example is never exact, and every form of the picture says that it is one', async () => {
  const trace = await example(`func f(s []int, n int) { s[0] = n }`, { values: { n: '5' } });
  assert.equal(trace.exact, false);
  assert.deepEqual(
    trace.params.map((param) => param.example),
    ['[10 20 30]', undefined],
  );
  const scene = sceneOf(trace.snapshot(1));
  assert.match(sceneText(scene), /^Function f, example input\n[^]*\[4\]int, example\n {2}\[0\]: 5/);
  for (const text of [mermaidOf(scene, caveatsAt(trace, 1)), takeAll(markdownOf(trace))]) {
    assert.match(text, /example input[^]*The inputs are an invented example/);
  }
});

test('with nothing to invent, there is no label', async () => {
  const trace = await example(`func f(n int) { println(n) }`, { values: { n: '5' } });
  assert.equal(trace.exact, true);
  assert.doesNotMatch(sceneText(sceneOf(trace.snapshot(0))), /example/);
});

test('the example is one on which the function does its work', async () => {
  const trace = await example(`type S struct{ open bool; seen map[string]bool }
func f(s *S, kind, id string) {
  if !s.open { return }
  if kind != "add" { return }
  if s.seen[id] { return }
  s.seen[id] = true
  println("added")
}`);
  assert.equal(trace.output, 'added\n');
});

test('fields that the path does not use stay out of the picture, and are not forgotten', async () => {
  const trace = await example(`type Big struct{ a, b, c, d, e, f, g int; other *int }
func hidden(*Big)
func f(p *Big) { hidden(p); println(p.g) }`);
  assert.equal(trace.output, '20\n');
  assert.equal(picture(trace)[1], '#1 Big (example): {a:20 b:20 g:20 +5}');
});

test('a map has had a key that is looked up, but not once it has been counted', async () => {
  const trace = await example(
    `func f(m map[string]*int) { println(m["x"] != nil, len(m), m["y"] != nil, len(m)) }`,
  );
  assert.equal(trace.output, 'true 4 false 4\n');
});

test('a func and an interface are stand-ins that answer, and a source runs dry', async () => {
  const trace = await example(`type Rows interface{ Next() bool; Scan(...any) error; Name() string }
func f(rows Rows, less func(a, b int) bool) {
  for rows.Next() { var id int; if rows.Scan(&id) == nil { print(id, " ") } }
  println(less(1, 2), less(2, 1), rows.Name() == rows.Name())
}`);
  assert.equal(trace.output, '1 2 true false true\n');
  assert.equal(picture(trace, 0)[0], 'f: rows=stand-in*, less=stand-in*');
  assert.ok(doubts(trace).includes('What `rows.Next` gives is an invented example.'));
});

test('an interface holds the type that the function asks for', async () => {
  const trace = await example(`type P struct{ x int }
func f(v any) { if p, ok := v.(*P); ok { println(p.x) } }`);
  assert.equal(trace.output, '20\n');
});

test('a package variable with no initialiser is an input too', async () => {
  const trace = await example(`var limit *int
func f(s []int) { println(s[0], *limit) }`);
  assert.equal(trace.output, '10 4\n');
  assert.ok(doubts(trace).includes('The value of `limit` is an invented example.'));
});

test('the outside world is part of an example, but what a library computes is not', needsGo, async () => {
  const trace = await example(
    `import ("os"; "strconv")
func f(text string) { n, _ := strconv.Atoi(text); println(n, os.Getenv("PORT"), os.Getenv("PORT")) }`,
    { go: true },
  );
  assert.equal(trace.output, '42 8080 8080\n');
  assert.deepEqual(doubts(trace).slice(1), ['What `os.Getenv` gives is an invented example.']);
});

test('a pointer can be the sentinel that the function wants', async () => {
  const trace = await example(`type Kind struct{ name string }
var block = &Kind{"block"}
func f(k *Kind) { if k != block { return }; println(k.name); println() }`);
  assert.equal(trace.output, 'block\n\n');
});

test("a library's list and time are in a state that its code can work with", needsGo, async () => {
  const trace = await example(
    `import ("container/list"; "time")
func f(l *list.List, at time.Time) { l.MoveToFront(l.Back()); println(l.Len(), l.Front().Value.(int), at.Unix()) }`,
    { go: true },
  );
  assert.equal(trace.output, '3 3 1704153600\n');
  assert.match(sceneText(sceneOf(trace.snapshot(0))), /at: 2024-01-02 00:00:00/);
});

test(
  'an atomic.Value holds what is loaded, and a source ends with the error that is expected',
  needsGo,
  async () => {
    const trace = await example(
      `import ("errors"; "sync/atomic")
var errClosed = errors.New("closed")
type S struct{ opts atomic.Value; in interface{ Accept() (int, error) } }
func f(s *S) error {
  for { if _, err := s.in.Accept(); err == errClosed { break } else if err != nil { return err } }
  println(*s.opts.Load().(*int))
  return nil
}`,
      { go: true },
    );
    assert.equal(trace.output, '20\n');
  },
);

test('no guess leads to an exit, or to a panic of a WaitGroup whose count is unknown', needsGo, async () => {
  const trace = await traced(
    `import ("os"; "sync")
func f(help bool, wg *sync.WaitGroup) { if help { println(1); println(2); os.Exit(0) }; wg.Done(); wg.Done() }`,
    { go: true },
  );
  assert.deepEqual([assumed(trace), trace.end], [['`help` is false'], 'returned']);
});

test('a variable that the compiler fills from a file is unknown, not empty', async () => {
  const trace = await traced(`import _ "embed"
//go:embed page.html
var page string
var other string
func main() { println(len(other), len(page)) }`);
  assert.deepEqual([trace.output, trace.exact], ['0 ?\n', false]);
});

test('an assumed branch avoids an error exit, however much code that has, and a guard', async () => {
  const trace = await traced(`type E struct{}
func (E) Error() string { return "" }
func g(n int) int { if n < 0 { return 0 }; return n }
func f(code, n int) error { g(n); if code >= 400 { println(1); println(2); return E{} }; return nil }`);
  assert.deepEqual(assumed(trace), ['`n < 0` is false', '`code >= 400` is false']);
});
