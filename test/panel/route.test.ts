import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  bottomOf,
  centreOf,
  isWithin,
  type Point,
  type Rect,
  rightOf,
  type Side,
} from '../../client/src/webview/geometry';
import { Layout } from '../../client/src/webview/layout';
import { pointsOn } from '../../client/src/webview/path';
import { type Port, routeWires } from '../../client/src/webview/route';
import type { Block } from '../../server/src/protocol/picture';

const room = { width: 760, height: 700 };
const seeded = { seed: 6, numRuns: 40 };
const ids = ['frame', 'frame1', ...'abcdefghijkl'];

const sizes = fc.record({
  width: fc.integer({ min: 40, max: 300 }),
  height: fc.integer({ min: 50, max: 260 }),
});

/** Boxes that refer to any other, and whose sizes have nothing to do with the plan's. */
const pictures = fc.tuple(
  ...ids.map((id) =>
    fc.record({
      id: fc.constant(id),
      planned: sizes,
      drawn: sizes,
      other: fc.constantFrom(...ids),
      standing: fc.constantFrom<Block['standing']>('changing', 'still', 'late'),
    }),
  ),
);

function arranged(picture: typeof pictures extends fc.Arbitrary<infer Picture> ? Picture : never) {
  const blocks = picture.map(({ id, planned, other, standing }): Block => {
    const members = [{ id, ...planned }];
    const shape = id.startsWith('frame') ? 'variables' : 'object';
    return {
      shape,
      from: 0,
      until: 0,
      anchor: { unit: other, y: 30, tipY: 0 },
      reserved: [members],
      members,
      standing,
    };
  });
  const boxes = picture.map(({ id, drawn }) => ({ id, ...drawn }));
  return new Layout().arrange(boxes, blocks, room);
}

function portOn(box: Rect, side: Side): Port {
  const { x, y } = centreOf(box);
  const exit = {
    left: { x: box.x, y },
    right: { x: rightOf(box), y },
    top: { x, y: box.y },
    bottom: { x, y: bottomOf(box) },
  }[side];
  return { side, exit, points: [exit], cost: 0 };
}

test('however wrong the plan is about sizes, every box is placed and none overlaps another', () => {
  const property = fc.property(pictures, (picture) => {
    const placed = [...arranged(picture).boxes.values()];
    assert.equal(placed.length, picture.length);
    for (const a of placed) {
      const meets = (b: Rect) =>
        a.x < rightOf(b) && b.x < rightOf(a) && a.y < bottomOf(b) && b.y < bottomOf(a);
      assert.deepEqual(placed.filter(meets), [a]);
    }
  });
  fc.assert(property, seeded);
});

test('every arrow runs from one of its ports to one of its ports and crosses no box', () => {
  const sides = fc.subarray<Side>(['left', 'right', 'top', 'bottom'], { minLength: 1 });
  const property = fc.property(pictures, sides, sides, (picture, startSides, finishSides) => {
    const arrangement = arranged(picture);
    const portsOf = (id: string, open: Side[]) =>
      open.map((side) => portOn(arrangement.boxes.get(id)!, side));
    const wires = picture
      .filter(({ id, other }) => id !== other)
      .map(({ id, other }) => ({
        starts: portsOf(other, startSides),
        finishes: portsOf(id, finishSides),
        goal: id,
        isPassing: false,
      }));
    routeWires(arrangement, wires).forEach((path, index) => {
      const points = path.curves().flatMap((curve) => pointsOn(curve, 6));
      const isOneOf = (ports: Port[], { x, y }: Point) =>
        ports.some(({ exit }) => exit.x === x && exit.y === y);
      assert.ok(isOneOf(wires[index].starts, points[0]));
      assert.ok(isOneOf(wires[index].finishes, points.at(-1)!));
      for (const box of arrangement.boxes.values()) {
        assert.equal(
          points.find((point) => isWithin(point, box, -0.5)),
          undefined,
        );
      }
    });
  });
  fc.assert(property, { ...seeded, numRuns: 15 });
});
