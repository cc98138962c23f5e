/** Compares the hovers with Go's race detector. Building for it takes too long for every run of the tests. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runGo } from '../../support/go';
import { goroot, needs } from '../../support/needs';
import { racyAmong } from './detector';
import { hoversOf, readPrograms, verdictOf } from './programs';

/** The detector misses a race that a run happens to order. */
const MOST_UNCONFIRMED = 0.1;

const hasDetector = goroot !== undefined && runGo('.', 'build', '-race', 'errors').status === 0;
const needsDetector = needs(
  hasDetector,
  '`go build -race` does not work here: it needs Go, cgo and a C compiler',
);

test(
  'no race that the detector finds is called safe, and it confirms "can race"',
  needsDetector,
  async () => {
    const programs = readPrograms();
    const verdicts = (await hoversOf(programs)).map(verdictOf);
    const racy = racyAmong(programs);
    const called = (verdict: string) => programs.filter((_, index) => verdicts[index] === verdict);
    const missed = called('safe').filter((program) => racy.has(program));
    const unconfirmed = called('race').filter((program) => !racy.has(program));
    assert.deepEqual(
      missed.map(({ name }) => name),
      [],
    );
    assert.ok(
      unconfirmed.length <= called('race').length * MOST_UNCONFIRMED,
      unconfirmed.map(({ name }) => name).join(),
    );
  },
);
