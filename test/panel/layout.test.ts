import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { bottomOf, type Point, type Rect, rightOf } from '../../client/src/webview/geometry';
import { type Arrangement, Layout, type LayoutBox, type PlacedBox } from '../../client/src/webview/layout';
import type { Curve } from '../../client/src/webview/path';
import { type End, type Port, routeWires, type Side } from '../../client/src/webview/route';

const room = { width: 760, height: 700 };
const seeded = { seed: 6, numRuns: 80 };

function box(id: string, targets: string[] = [], size = { width: 120, height: 70 }): LayoutBox {
  const kind = id.startsWith('frame') ? 'variables' : 'object';
  const exits = targets.map((to, index) => ({ to, y: 35 + 23 * index }));
  return { id, kind, startsGroup: id === 'frame', exits, ...size };
}

function placesOf({ boxes }: Arrangement, ids: string[]) {
  return ids.map((id) => [boxes.get(id)!.x, boxes.get(id)!.y]);
}

function contains(rect: Rect, { x, y }: Point): boolean {
  return rect.x + 0.5 < x && x < rightOf(rect) - 0.5 && rect.y < y && y < bottomOf(rect);
}

function pointsOn([a, b, c, d]: Curve): Point[] {
  return Array.from({ length: 41 }, (_unused, index) => {
    const [t, u] = [index / 40, 1 - index / 40];
    const along = (axis: 'x' | 'y') =>
      u ** 3 * a[axis] + 3 * u * u * t * b[axis] + 3 * u * t * t * c[axis] + t ** 3 * d[axis];
    return { x: along('x'), y: along('y') };
  });
}

/** Any of three frames and twelve objects, of any size, pointing anywhere. */
const pictures = (() => {
  const ids = ['frame', 'frame1', 'frame2', ...'abcdefghijkl'];
  const size = fc.record({
    width: fc.integer({ min: 40, max: 300 }),
    height: fc.integer({ min: 110, max: 260 }),
  });
  return fc
    .subarray(ids, { minLength: 1 })
    .chain((shown) =>
      fc.tuple(
        ...shown.map((id) =>
          fc
            .tuple(fc.array(fc.constantFrom(...shown), { maxLength: 3 }), size)
            .map((parts) => box(id, ...parts)),
        ),
      ),
    );
})();

test('a list runs to the right while there is room, and then downwards', () => {
  const list = [box('frame', ['a']), box('a', ['b']), box('b', ['c']), box('c', ['d']), box('d')];
  const { boxes } = new Layout().arrange(list, { width: 620, height: 700 });
  assert.deepEqual(
    [...boxes.values()].map(({ column }) => column),
    [0, 1, 2, 2, 2],
  );
  assert.equal(boxes.get('a')!.y, boxes.get('b')!.y);
  assert.ok(boxes.get('d')!.y > boxes.get('c')!.y);
});

test('boxes keep their places when pointers turn round, a frame grows a little and others come and go', () => {
  const layout = new Layout();
  const before = layout.arrange([box('frame', ['x', 'a']), box('x'), box('a', ['b']), box('b')], room);
  const frame = box('frame', ['new', 'b'], { width: 150, height: 120 });
  const after = layout.arrange([frame, box('new'), box('a'), box('b', ['a'])], room);
  assert.deepEqual(placesOf(after, ['frame', 'a', 'b']), placesOf(before, ['frame', 'a', 'b']));
});

test('stepping back finds a box where it was', () => {
  const layout = new Layout();
  const first = layout.arrange([box('frame', ['a', 'b']), box('a'), box('b')], room);
  layout.arrange([box('frame')], room);
  assert.deepEqual(
    placesOf(layout.arrange([box('frame', ['b']), box('b')], room), ['b']),
    placesOf(first, ['b']),
  );
});

test('kept places are given up when they leave a box far out of sight', () => {
  const layout = new Layout();
  const ids = [...'abcdefghijklmnopqrst'];
  layout.arrange([box('frame', ids), ...ids.map((id) => box(id))], room);
  assert.ok(layout.arrange([box('frame', ['t']), box('t')], room).height < room.height);
});

test('after any sequence of pictures, every box is placed and none overlaps another', () => {
  const property = fc.property(fc.array(pictures, { minLength: 1, maxLength: 4 }), (sequence) => {
    const layout = new Layout();
    for (const picture of sequence) {
      const placed = [...layout.arrange(picture, room).boxes.values()];
      assert.equal(placed.length, picture.length);
      for (const a of placed) {
        const meets = (b: Rect) =>
          a.x < rightOf(b) && b.x < rightOf(a) && a.y < bottomOf(b) && b.y < bottomOf(a);
        assert.deepEqual(placed.filter(meets), [a]);
      }
    }
  });
  fc.assert(property, seeded);
});

test('every arrow runs from its port to its port and crosses no box', () => {
  const sideChoices = fc.constantFrom<Side[]>(['left'], ['right'], ['left', 'right']);
  const property = fc.property(
    pictures,
    pictures,
    sideChoices,
    sideChoices,
    (earlier, picture, exitSides, sides) => {
      const layout = new Layout();
      layout.arrange(earlier, room);
      const arrangement = layout.arrange(picture, room);
      const end = (placed: PlacedBox, down: number, open: Side[]) => ({
        box: placed,
        ports: open.map((side): Port => {
          const y = placed.y + down;
          return { side, y, points: [{ x: side === 'left' ? placed.x : rightOf(placed), y }] };
        }),
      });
      const wires = picture.flatMap(({ id, exits }) =>
        exits.map(({ to, y }) => ({
          from: end(arrangement.boxes.get(id)!, y, exitSides),
          to: end(arrangement.boxes.get(to)!, 12, sides),
        })),
      );
      routeWires(arrangement, wires).forEach((path, index) => {
        const points = path.curves().flatMap(pointsOn);
        const { from, to } = wires[index];
        const isPort = ({ ports }: End, { x, y }: Point) =>
          ports.some(({ points: [at] }) => at.x === x && at.y === y);
        assert.ok(isPort(from, points[0]));
        assert.ok(isPort(to, points.at(-1)!));
        for (const placed of arrangement.boxes.values()) {
          assert.equal(
            points.find((point) => contains(placed, point)),
            undefined,
          );
        }
      });
    },
  );
  fc.assert(property, seeded);
});
