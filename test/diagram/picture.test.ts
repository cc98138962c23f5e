import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as v from 'valibot';
import { pictureOf } from '../../server/src/diagram/picture';
import { sceneOf } from '../../server/src/diagram/scene';
import { pictureSchema } from '../../server/src/protocol/picture';
import type { Snapshot } from '../../server/src/protocol/snapshot';
import { array, object, pointer, restock, scalar, slice, snapshot, struct } from '../support/snapshots';
import { traced } from '../trace/support';

const draw = (memory: Snapshot) => v.parse(pictureSchema, pictureOf(sceneOf(memory)));
const lastBox = (memory: Snapshot) => draw(memory).boxes.at(-1)!.mermaid;
const classesOf = (markup: string, pattern: RegExp) =>
  [...markup.matchAll(pattern)].map((match) => match[1] ?? '');

test('an arrow ends on the exact cell, and a slice reaches only its window', () => {
  assert.deepEqual(
    draw(restock()).arrows.map(({ kind, from, to, reaches }) => `${kind} ${from} → ${to}: ${reaches}`),
    [
      'pointer shop → theShop: theShop',
      'slice stock → grown_0: grown_0,grown_1,grown_2',
      'pointer first → old_0: old_0',
    ],
  );
});

test('a slice whose first element is not shown points to the whole array', () => {
  const memory = snapshot([slice('s', 'xs', [1, 2, 2])], [object(array('xs', [1, undefined, 3]))]);
  assert.deepEqual(draw(memory).arrows, [
    { kind: 'slice', from: 's', to: 'xs', reaches: ['xs_2'], changed: false },
  ]);
  assert.match(lastBox(memory), /class='gap unfold unfold-xs'/);
});

test('every cell has its class in its own box', () => {
  const { boxes, cells } = draw(restock());
  assert.equal(cells.length, 14);
  for (const { id, box } of cells) {
    assert.match(boxes.find((candidate) => candidate.id === box)!.mermaid, new RegExp(` cell-${id}[ ']`));
  }
});

test('a changed cell shows its old value struck out', () => {
  assert.match(draw(restock()).boxes[2].mermaid, /cell-old_0 changed'><del>4<\/del><span class='text'>0</);
});

test('a pointer to a variable reads as its address, and a shadowed variable as the outer one', () => {
  const markup = lastBox(snapshot([scalar('x', '1'), pointer('p', 'x'), scalar('x', '2', { id: 'inner' })]));
  assert.equal(markup.replace(/<.*?>/g, ' ').replace(/ +/g, ' '), 'frame_f0[" main x outer 1 p #38;x x 2 "]');
});

test('a bracket covers the window, and goes on dashed over the spare capacity', () => {
  const markup = lastBox(snapshot([slice('s', 'xs', [1, 2, 3])], [object(array('xs', [1, 2, 3, 4, 5]))]));
  const line = /<tr class='bracket bracket-s'>(.*?)<\/tr>/.exec(markup)![1];
  assert.deepEqual(classesOf(line, /<td(?: class='(.*?)')?>/g), [
    '',
    'within opens',
    'within closes',
    'beyond closes',
    '',
  ]);
  assert.deepEqual(classesOf(markup, /cell-(\w+) spare/g), ['xs_3']);
});

test('slices with the same window share a bracket', () => {
  const slices = [slice('a', 'xs', [0, 2, 2]), slice('b', 'xs', [0, 2, 2]), slice('c', 'xs', [1, 1, 1])];
  const markup = lastBox(snapshot(slices, [object(array('xs', [1, 2]))]));
  assert.deepEqual(classesOf(markup, /bracket-label.*?>([a-c, ]+)</g), ['a, b', 'c']);
});

test('windows that there is no room for are named under the brackets', () => {
  const slices = [...'abcdefghij'].map((name, offset) => slice(name, 'xs', [offset, 1, 1]));
  const markup = lastBox(snapshot(slices, [object(array('xs', Array<number>(10).fill(0)))]));
  assert.equal(classesOf(markup, /bracket-label.*?>([a-j])</g).join(''), 'abcdefgh');
  assert.match(markup, /no bracket for i, j/);
});

test('an upright bracket opens on its first row and closes on its last', () => {
  const pair = (id: string) => struct(id, 'Pair', [scalar(`${id}x`, '1'), scalar(`${id}y`, '2')]);
  const markup = lastBox(snapshot([slice('s', 'xs', [0, 1, 1])], [object(array('xs', [pair('a')]))]));
  assert.deepEqual(classesOf(markup, /class='upright (.*?)'/g), [
    'within opens',
    'within',
    'within closes',
    'key',
  ]);
});

test('a strip keeps a lane for each inner element that is pointed to', () => {
  const pointers = [pointer('a', 'xs_0'), pointer('b', 'xs_1'), pointer('c', 'xs_1'), pointer('d', 'xs_2')];
  assert.match(lastBox(snapshot(pointers, [object(array('xs', [1, 2, 3]))])), /lanes-2/);
});

test('a pointer that the step moved has a fading arrow to where it pointed', async () => {
  const trace = await traced('func f() { a, b := 1, 2; p := &a; p = &b; p = &b; p = nil }');
  const arrowsAt = (step: number) => {
    const { arrows, cells } = draw(trace.snapshot(step));
    return arrows.map(({ kind, to }) => `${kind} ${cells.find(({ id }) => id === to)!.name}`);
  };
  assert.deepEqual([3, 4, 5].map(arrowsAt), [['former a', 'pointer b'], ['pointer b'], ['former b']]);
});

test("a struct's copy is one arrow, not one for each field", () => {
  const original = struct('a', 'T', [scalar('ax', '1')]);
  const copy = struct('b', 'T', [scalar('bx', '1', { change: { copiedFrom: 'ax' } })], {
    change: { copiedFrom: 'a' },
  });
  assert.deepEqual(draw(snapshot([original, copy])).arrows, [
    { kind: 'copy', from: 'a', to: 'b', reaches: [], changed: true },
  ]);
});
