/** Runs of one function take turns, and each ends as it would have alone. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { onceInSteps } from '../../server/src/base/shared-steps';
import { takeAll } from '../../server/src/base/steps';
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
