import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { hunksBetween } from '../../server/src/edit/hunks';
import { propertyRuns } from '../support/property';

test('hunks turn the old lines into the new, and no two of them touch', () => {
  const lines = fc.array(fc.constantFrom('a b', 'a   b', '\ta b', '}', '\t}', ''));
  const property = fc.property(lines, lines, (before, after) => {
    const patched: string[] = [...before];
    let limit = Infinity;
    for (const { from, removed, added } of hunksBetween(before, after).toReversed()) {
      assert.ok(from + removed < limit);
      patched.splice(from, removed, ...added);
      limit = from;
    }
    assert.deepEqual(patched, after);
  });
  fc.assert(property, propertyRuns(200));
});

test('a line that keeps its padding lies in no hunk', () => {
  const before = ['a  int', 'bb int', '', 'c  int'];
  const after = ['a   int', '*bb int', '', 'c  int'];
  assert.deepEqual(hunksBetween(before, after), [{ from: 0, removed: 2, added: ['a   int', '*bb int'] }]);
});
