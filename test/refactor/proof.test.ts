import assert from 'node:assert/strict';
import { test } from 'node:test';
import { needsGo } from '../support/needs';
import { kinds, prove } from './proof';

test(
  'sampled refactorings of real packages compile, and keep the behaviour that they claim',
  needsGo,
  async () => {
    const packages = ['container/list', 'encoding/csv', 'image/color'];
    const trials = await prove({ packages, perKind: 1, seed: 8, tests: 'claimed' });
    const applied = trials.filter(({ disabled }) => !disabled);
    assert.deepEqual(new Set(applied.map(({ kind }) => kind)), new Set(Object.keys(kinds)));
    assert.ok(applied.some(({ claimsSameBehaviour }) => claimsSameBehaviour));
    assert.deepEqual(
      applied.filter(({ failure }) => failure),
      [],
    );
  },
);

test('the proof notices a change of behaviour', needsGo, async () => {
  const trials = await prove({
    packages: ['container/list'],
    only: /`remove` a value receiver/,
    perKind: 1,
    seed: 8,
    tests: 'all',
  });
  assert.deepEqual(
    trials.map(({ claimsSameBehaviour, failure }) => [claimsSameBehaviour, failure?.split(':')[0]]),
    [[false, 'test']],
  );
});
