import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { takeAll } from '../../server/src/base/steps';
import { FactCache } from '../../server/src/flow/cache';
import { functionsOf } from '../../server/src/ir/functions';
import { traceFunction } from '../../server/src/trace/run';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { propertyRuns } from '../support/property';
import { randomProgram } from '../support/random-program';
import { sentenceText } from '../support/snapshot-text';
import { checkStep, functionsIn, picture, traced } from './support';

const endings: [name: string, source: string, end: string, reason: RegExp][] = [
  ['an endless loop', 'func main() { for i := 0; ; i++ {} }', 'limit', /after 250,000 steps/],
  ['endless recursion', 'func main() { main() }', 'limit', /20,000 calls deep/],
  ['a huge allocation', 'func main() { _ = make([]byte, 1<<40) }', 'limit', /more than 1 GiB/],
  ['a string that keeps doubling', 'func main() { for s := "x"; ; s += s {} }', 'limit', /more memory/],
  ['a huge copy', 'func main() { b := make([]byte, 1<<29); copy(b, b[1:]) }', 'limit', /one operation/],
  [
    'copies of a large array',
    'func main() { var g [999][999]int; for i := range g { g[i][998] = 1; h := g; _ = h } }',
    'limit',
    /more memory/,
  ],
  [
    'the bytes of a long string',
    'func main() { s := "x"; for range 25 { s += s }; _ = append([]byte{}, s...) }',
    'limit',
    /more memory/,
  ],
  ['an endless initialiser', 'var n = func() int { for {} }(); func main() {}', 'limit', /operations/],
  [
    'a type that keeps growing',
    'func f[T any](v T) { f([]T{}) }; func main() { f(1) }',
    'limit',
    /operations/,
  ],
  [
    'a type that keeps doubling',
    'func f[T any]() { f[func(T) T]() }; func main() { f[int]() }',
    'limit',
    /one operation/,
  ],
  ['a deadlock', 'func main() { <-make(chan int) }', 'blocked', /`main` waits to receive from a channel/],
  ['a panic', 'func main() { panic("boom") }', 'panicked', /the program crashes: `boom`/],
  [
    'a panic in a goroutine',
    'func main() { go func() { panic(1) }(); select {} }',
    'panicked',
    /crashes: `1`/,
  ],
  [
    'a panic before main',
    'func init() { _ = []int{}[len(s)] }; var s string; func main() {}',
    'panicked',
    /index out of range \[0\]/,
  ],
];

for (const [name, source, end, reason] of endings) {
  test(`${name} ends the trace with the reason, and its last step can be drawn`, async () => {
    const trace = await traced(source);
    assert.equal(trace.end, end);
    assert.match(sentenceText(trace.reason), reason);
    checkStep(trace, trace.stepCount - 1);
  });
}

test('a huge operation is refused before it is done, or is done in pieces', needsGo, async () => {
  const run = async (code: string) => {
    const source = `package main\nimport ("fmt"; "slices"; "strings")\nvar _, _, _ = fmt.Sprint, slices.Sort[[]int], strings.Repeat\nfunc main() { ${code} }`;
    const found = await fixture(source, { go: true });
    const [main] = functionsOf({ pkg: found.pkg, declaration: found.file.declarations.at(-1) });
    const steps = traceFunction(new FactCache(), main);
    let [pauses, next] = [0, steps.next()];
    for (; !next.done; next = steps.next()) pauses++;
    return { pauses, trace: next.value };
  };
  for (const [code, reason] of [
    ['slices.Sort(make([]int, 1_000_000))', /one operation/],
    ['_ = []rune(strings.Repeat("é", 4_000_000))', /one operation/],
    ['fmt.Println(make([]int, 9_000_000))', /more memory/],
    ['s := strings.Repeat("a", 100_000_000); fmt.Println([]string{s, s, s, s, s, s})', /more memory/],
  ] as const) {
    assert.match(sentenceText((await run(code)).trace.reason), reason, code);
  }
  const { pauses, trace } = await run('println(len(fmt.Sprint(make([]int, 100_000))))');
  assert.equal(trace.output, '200001\n');
  assert.ok(pauses > (await run('println(len(fmt.Sprint(make([]int, 10))))')).pauses + 3);
});

test('a huge unknown buffer becomes an unknown string at no cost', async () => {
  const trace = await traced(
    'func fill([]byte); func main() { b := make([]byte, 1<<23); fill(b); _ = string(b) }',
  );
  assert.equal(trace.end, 'returned');
});

test('os.Exit ends the trace without running deferred calls', needsGo, async () => {
  const exit = (status: number) =>
    traced(`import "os"; func main() { defer println("deferred"); os.Exit(${status}) }`, { go: true });
  const [clean, failed] = [await exit(0), await exit(3)];
  assert.deepEqual([clean.end, clean.output], ['returned', '']);
  assert.deepEqual(
    [failed.end, sentenceText(failed.reason)],
    ['panicked', 'The program exits with status 3.'],
  );
});

test('any of more than 100,000 steps can be drawn', async () => {
  const trace = await traced('func main() { sum := 0; for i := range 100000 { sum += i } }');
  assert.deepEqual([trace.end, trace.stepCount], ['returned', 200_003]);
  assert.deepEqual(picture(trace, 100_001), ['main: sum=1249975000*(1249925001), i=49999']);
});

test('a value that holds itself can be drawn', async () => {
  const trace = await traced('func main() { m := map[int]any{}; s := []any{m, nil}; m[0], s[1] = m, s }');
  assert.equal(checkStep(trace, trace.stepCount - 1), 10);
});

test('ill-typed code gives a trace, never a crash', async () => {
  const source = randomProgram(1, { cases: 2, statements: 12 });
  const words = [...source.matchAll(/\w+|[*&]/g)];
  const word = fc.nat(words.length - 1).map((index) => words[index]!);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(word, word), { minLength: 1, maxLength: 12 }), async (swaps) => {
      const replacements = new Map(swaps.map(([old, next]) => [old.index, next[0]]));
      const mutated = source.replace(/\w+|[*&]/g, (text, offset: number) => replacements.get(offset) ?? text);
      for (const fn of functionsIn(await fixture(mutated))) {
        const trace = takeAll(traceFunction(new FactCache(), fn));
        checkStep(trace, trace.stepCount - 1);
      }
    }),
    propertyRuns(25),
  );
});

test('timers that pile up count towards the limit on operations', needsGo, async () => {
  const source =
    'package main\nimport "time"\nfunc main() { for { time.NewTimer(time.Hour).Reset(time.Minute) } }';
  const { pkg, file } = await fixture(source, { go: true });
  const [main] = functionsOf({ pkg, declaration: file.declarations[0] });
  assert.match(sentenceText(takeAll(traceFunction(new FactCache(), main)).reason), /operations/);
});

test('a loop with a count runs on past the budget for steps, and its real last step is shown', async () => {
  const trace = await traced('func main() { laps := 0; for range 130000 { laps++ }; println(laps) }');
  const last = trace.stepCount - 1;
  assert.deepEqual([trace.end, trace.output, trace.exact], ['returned', '130000\n', true]);
  assert.equal(
    sentenceText(trace.describe(last)),
    'Prints `130000`. The 10,004 steps before this one are not shown.',
  );
  checkStep(trace, last);
});
