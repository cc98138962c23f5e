import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { Starts } from '../../server/src/panel/starts';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { sentenceText } from '../support/snapshot-text';
import { checkStep, functionsIn, picture, sentences, stepsOf, traceIn } from './support';

async function startsOf(source: string, name = 'f', go = false) {
  const at = await fixture(`package main\n${source}`, { go });
  return new Starts(
    new Service(at.workspace),
    functionsIn(at).find((fn) => fn.name === name)!,
  );
}

async function testTrace(body: string, rest = '') {
  const source = `//- a_test.go\npackage a\nimport ("fmt"; "testing")\nvar _ = fmt.Sprint\nfunc TestA(t *testing.T) {\n${body}\n}\n${rest}`;
  return traceIn(await fixture(source, { go: true }), 'TestA');
}

test('a caller runs unseen, and only what it shares with the call is drawn', async () => {
  const starts = await startsOf(`
    type node struct{ next *node }
    func f(head *node) { head.next = nil; println("in") }
    func main() { other := 7; list := &node{&node{}}; println("before"); f(list); println("after", other) }`);
  const trace = takeAll(starts.trace('main'));
  assert.deepEqual([trace.name, trace.stepCount, trace.output, trace.step(0).depth], ['f', 3, 'in\n', 0]);
  const drawn = picture(trace, 1).join('\n');
  assert.match(drawn, /list/);
  assert.doesNotMatch(drawn, /other/);
  assert.deepEqual(
    trace.snapshot(1).objects.map(({ unreachable }) => unreachable),
    [true, false],
  );
  for (const index of stepsOf(trace)) checkStep(trace, index);
});

test('a call from inside the function is no start of its own', async () => {
  const starts = await startsOf('func f(n int) { if n > 0 { f(n - 1) } }\nfunc main() { f(1); f(2) }');
  assert.deepEqual(
    takeAll(starts.calls()).calls.map(({ id, argumentsText }) => `${id}: ${argumentsText}`),
    ['main: n = 1', 'main#2: n = 2'],
  );
  assert.throws(() => takeAll(starts.trace('main#3')), { message: 'main#3 does not call f' });
});

test('a caller with unknown inputs takes the branch that leads to the call, and says so', async () => {
  const starts = await startsOf(`
    func f(xs []int) { xs[0]++ }
    func g(quick bool) { if quick { f([]int{4}); return }; println(1); println(2); println(3) }`);
  assert.equal(takeAll(starts.best()), 'g');
  const trace = takeAll(starts.trace('g'));
  assert.match(sentences(trace)[1], /to `5`/);
  assert.deepEqual(trace.assumptions, []);
  assert.equal(sentenceText(trace.doubt!), 'On the way from `g`: It is assumed that `quick` is true.');
});

test('an example is better than a caller that passes on what it does not know', async () => {
  const starts = await startsOf('func f(xs []int) { xs[0]++ }\nfunc g(xs []int) { f(xs) }');
  assert.equal(takeAll(starts.best()), 'example input');
});

test('a func literal starts with what it has captured', async () => {
  const starts = await startsOf('func main() { n := 41; next := func() { n++ }; next() }', 'main.func1');
  assert.match(sentences(takeAll(starts.trace(takeAll(starts.best()))))[1], /to `42`/);
});

test('subtests, parallel ones and cleanups run in the order of go test', needsGo, async () => {
  const trace = await testTrace(`
    t.Cleanup(func() { fmt.Println("first cleanup") })
    t.Cleanup(func() { fmt.Println("second cleanup") })
    t.Run("late", func(t *testing.T) { t.Parallel(); fmt.Println(t.Name()) })
    t.Run("at once", func(t *testing.T) { fmt.Println(t.Name()) })
    t.Run("at once", func(t *testing.T) { fmt.Println(t.Name()); t.Skip(); fmt.Println("skipped") })
    fmt.Println("body")`);
  const printed = 'TestA/at_once\nTestA/at_once#01\nbody\nTestA/late\nsecond cleanup\nfirst cleanup\n';
  assert.deepEqual([trace.output, trace.exact, trace.reason], [printed, true, undefined]);
});

test("a failure is told at the helper's caller, and Fatal ends only its own subtest", needsGo, async () => {
  const trace = await testTrace(
    'ok := t.Run("a", func(t *testing.T) {\nmust(t)\nfmt.Println("never") })\nfmt.Println(ok)',
    'func must(t *testing.T) { t.Helper(); t.Fatalf("got %d", 3) }',
  );
  assert.equal(trace.output, '--- FAIL: TestA\n    --- FAIL: TestA/a\n        a_test.go:6: got 3\nfalse\n');
  assert.equal(sentenceText(trace.reason!), 'The test fails on this path.');
});

test('TestMain runs as far as m.Run', needsGo, async () => {
  const trace = await testTrace(
    'fmt.Println(ready)',
    'var ready bool\nfunc TestMain(m *testing.M) { ready = true; m.Run(); ready = false }',
  );
  assert.deepEqual([trace.output, trace.exact], ['true\n', true]);
});

test('a method that a test file adds is found through an interface', async () => {
  const at = await fixture(`//- a_test.go
    package a
    func (T) String() string { return "added" }
    func Example() { println(Show(T(1))) }
    //- a.go
    package a
    type T int
    func Show(x any) string { if s, ok := x.(interface{ String() string }); ok { return s.String() }; return "none" }`);
  assert.equal(traceIn(at, 'Example').output, 'added\n');
});
