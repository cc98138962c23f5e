import assert from 'node:assert/strict';
import { test } from 'node:test';
import { needsGo } from '../support/needs';
import { kinds, prove } from './proof';

test(
  'sampled refactorings of real packages compile, and keep the behaviour that they claim',
  needsGo,
  async () => {
    const packages = ['container/list', 'encoding/csv', 'text/tabwriter'];
    const trials = await prove({ packages, perKind: 2, seed: 8, runsTests: true });
    const applied = trials.filter(({ disabled }) => !disabled);
    assert.deepEqual(new Set(applied.map(({ kind }) => kind)), new Set(Object.keys(kinds)));
    assert.ok(applied.some(({ claimsSameBehaviour }) => claimsSameBehaviour));
    assert.deepEqual(
      applied.filter(({ failure }) => failure),
      [],
    );
  },
);
