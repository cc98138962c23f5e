import assert from 'node:assert/strict';
import { test } from 'node:test';
import { WorkQueue } from '../../server/src/cli/work-queue';

test('each taker gets neighbours, and one that has finished takes over the far half of what is left', () => {
  const queue = new WorkQueue([...'abcdefgh'], 2);
  const taken = [0, 1, 1, 1, 1, 1, 0, 1, 0, 1].map((taker) => queue.next(taker) ?? '-');
  assert.equal(taken.join(''), 'aefghcbd--');
});

test('one taker gets every item if the others never ask', () => {
  const queue = new WorkQueue([...'abcde'], 3);
  const taken = Array.from({ length: 6 }, () => queue.next(1) ?? '-');
  assert.equal(taken.sort().join(''), '-abcde');
});
