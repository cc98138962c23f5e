import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sharingWith } from '../../client/src/webview/sharing';
import { pictureOf } from '../../server/src/diagram/picture';
import { sceneOf } from '../../server/src/diagram/scene';
import { array, object, pointer, scalar, slice, snapshot, struct } from '../support/snapshots';

const picture = pictureOf(
  sceneOf(
    snapshot(
      [
        slice('head', 'xs', [0, 2, 3]),
        slice('tail', 'xs', [1, 2, 2]),
        pointer('last', 'xs_2'),
        struct('point', 'Point', [scalar('x', '1'), scalar('y', '2')]),
        pointer('whole', 'point'),
        pointer('part', 'y'),
      ],
      [object(array('xs', [1, 2, 3]))],
    ),
  ),
);

const lit = (id: string) => [...sharingWith(picture, id).cells].sort().join(' ');

test('an element is shared by the slices that cover it, and by no other', () => {
  assert.equal(lit('xs_0'), 'head xs_0');
  assert.equal(lit('xs_2'), 'last tail xs_2');
});

test('a slice shares with those that overlap its window', () => {
  assert.equal(lit('head'), 'head tail xs_0 xs_1');
});

test('a field is shared by a pointer to its struct, but not by one to another field', () => {
  assert.equal(lit('x'), 'whole x');
  assert.equal(lit('part'), 'part whole y');
  assert.equal(lit('point'), 'part point whole x y');
});
