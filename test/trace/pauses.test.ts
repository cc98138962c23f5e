/** Runs of one function take turns, and each ends as it would have alone. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { onceInSteps } from '../../server/src/base/shared-steps';
import { takeAll } from '../../server/src/base/steps';
import { FactCache } from '../../server/src/flow/cache';
import { functionsOf } from '../../server/src/ir/functions';
import { traceFunction } from '../../server/src/trace/run';
import { fixture } from '../support/fixture';
import { traceIn } from './support';

const source = `package main
func main() {
	for key := range map[int]int{1: 1, 2: 2} {
		for i := 0; i < 2000; i++ {
			key += i
		}
		println(key)
	}
}`;

test('a watched run and the search for doubts can pause for each other', async () => {
  const at = await fixture(source);
  const start = source.indexOf('key += i');
  const spans = [{ file: at.file, node: { start, end: start + 'key += i'.length } }];
  const alone = traceIn(at);
  const trace = traceIn(at);

  const [watching, doubting] = [trace.watch(spans), trace.findDoubts()];
  let turns = 0;
  let watched = watching.next();
  for (; !watched.done; watched = watching.next(), turns++) doubting.next();
  assert.ok(turns > 3);
  assert.equal(watched.value.sightings.length, takeAll(alone.watch(spans)).sightings.length);
  assert.ok(watched.value.sightings.length > 0);
  assert.equal(alone.doubts.length, 1);
  assert.deepEqual(trace.doubts, alone.doubts);
});

test("another package's initialisers pause, before a function and before a test", async () => {
  const library =
    '//- lib/lib.go\npackage lib\nvar Sum = func() (n int) { for i := range 30000 { n += i }; return }()\n';
  for (const start of [
    '//- a.go\npackage m\nimport "m/lib"\nfunc F() { println(lib.Sum) }\n',
    '//- a_test.go\npackage m\nimport ("m/lib"; "testing")\nfunc init() { sum = lib.Sum }\nvar sum int\nfunc TestF(t *testing.T) { println(sum) }\n',
  ]) {
    const { pkg, file } = await fixture(start + library);
    const steps = traceFunction(
      new FactCache(),
      functionsOf({ pkg, declaration: file.declarations.at(-1) })[0],
    );
    let [pauses, next] = [0, steps.next()];
    for (; !next.done; next = steps.next()) pauses++;
    assert.equal(next.value.output, '449985000\n');
    assert.ok(pauses > 30, `${pauses} pauses`);
  }
});

test('shared work goes on from where it was given up, and starts again after a failure', () => {
  let starts = 0;
  const work = onceInSteps(function* () {
    starts++;
    yield;
    if (starts === 1) throw new Error('failed');
    return starts;
  });
  assert.throws(() => takeAll(work()), /failed/);
  work().next();
  assert.deepEqual([takeAll(work()), takeAll(work())], [2, 2]);
});
