import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { needsGo } from '../support/needs';
import { compareEscapes } from './compare-escapes';
import { compareExpressions } from './compare-expressions';

const samples = join(__dirname, 'samples');

const packagesByTarget = {
  amd64: ['slices', 'maps', 'math/cmplx', 'strconv', 'text/template'],
  '386': ['sync', 'sync/atomic', 'math/bits', 'reflect'],
};

for (const [goarch, packages] of Object.entries(packagesByTarget)) {
  test(`expressions have the types, values and sizes that go/types gives on ${goarch}`, needsGo, async () => {
    const { compared, differences, rejected } = await compareExpressions(
      [join(samples, 'language/main.go'), ...packages],
      goarch,
    );
    assert.deepEqual([...rejected, ...differences], []);
    assert.ok(compared > 10_000, `only ${compared} were compared`);
  });
}

test('variables and allocation sites are where the compiler puts them', needsGo, async () => {
  const { variables, allocations } = await compareEscapes(
    ['./escapes', 'text/template', 'archive/tar'],
    samples,
  );
  assert.deepEqual([...variables.differences, ...allocations.differences], []);
  assert.equal(variables.unknown + allocations.unknown, 0);
  assert.ok(
    variables.onHeap > 20 && allocations.onHeap > 100 && allocations.compared > allocations.onHeap + 100,
  );
});
