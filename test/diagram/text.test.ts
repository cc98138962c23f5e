import assert from 'node:assert/strict';
import { test } from 'node:test';
import { namesOf } from '../../server/src/diagram/names';
import { sceneOf } from '../../server/src/diagram/scene';
import { sceneText } from '../../server/src/diagram/text';
import { array, cell, object, pointer, restock, scalar, slice, snapshot, struct } from '../support/snapshots';

test('memory reads as one line for each value, with what it points to', () => {
  assert.equal(
    sceneText(sceneOf(restock())),
    `Function restock
  shop: points to object 1
  stock: slice of object 3 from index 0, length 3, capacity 4
  first: points to [0] of object 2
Object 1: Shop, the caller's
  closed: false, assumed
  items: unknown
Object 2: [2]int, on the heap, line 15
  [0]: 0, was 4
  [1]: 9
Object 3: [4]int, on the heap, made by append, line 17
  [0]: 4
  [1]: 9
  [2]: 7
  [3]: 0
`,
  );
});

test('an interface, a copy, a channel and a folded array are put in words', () => {
  const square = struct('square', 'Square', [scalar('Side', '2')]);
  const channel = cell('ch', 'chan int', {
    kind: 'channel',
    buffer: [],
    hidden: 1,
    capacity: 2,
    closed: true,
  });
  const variables = [
    scalar('a', '1'),
    scalar('b', '1', { change: { copiedFrom: 'a' } }),
    cell('shape', 'Shape', { kind: 'interface', value: square }),
    array('long', [1, undefined, undefined]),
  ];
  assert.equal(
    sceneText(sceneOf(snapshot(variables, [object(channel, '', true)]))),
    `Function main
  a: 1
  b: 1, just set, copied from a
  shape: holds type Square
  shape.Side: 2
  long: 2 more not shown
  long[0]: 1
Object 1: chan int, on the heap, now unreachable
  closed, holds 1 of 2, 1 more not shown
`,
  );
});

test('a cell is named as the code would reach it', () => {
  const node = struct('node', 'Node', [pointer('next', 'node'), pointer('count', 'n')]);
  const objects = [object(node), object(scalar('n', '1')), object(array('xs', [1, 2, 3]))];
  const names = namesOf(
    sceneOf(snapshot([pointer('head', 'node'), slice('tail', 'xs', [1, 2, 2])], objects)),
  );
  assert.deepEqual(
    ['node', 'next', 'n', 'xs_2', 'xs_0'].map((id) => names.get(id)),
    ['*head', 'head.next', '*head.count', 'tail[1]', 'object 3[0]'],
  );
});
