/** Routes arrows so that they cross no box: by one smooth curve where that is clear, and else round the boxes. */
import { distance, isUpright, isWithin, outFrom, outwards, type Point, type Rect } from './geometry';
import { type Door, Lanes } from './lanes';
import type { Arrangement } from './layout';
import { type Curve, Path, pointsOn } from './path';

/** A way out of a box. */
export interface Port extends Door {
  /** From the cell towards the exit. */
  points: Point[];
}

export interface Wire {
  /** At least one of each. */
  starts: Port[];
  finishes: Port[];
  /** Wires with the same goal may run together. */
  goal: string | undefined;
  /** It is there for one step only, so it is routed last and moves no other. */
  isPassing: boolean;
}

const clearance = 5;
/** The straight stretch before a box, on which the arrowhead sits. */
const approach = 8;
const shortestCurve = 8;
/** A curve that goes further sideways than this many times its headway would run along its neighbours. */
const steepest = { level: 3.6, upright: 14 };
const samplePitch = 4;

export function routeWires(arrangement: Arrangement, wires: Wire[]): Path[] {
  const boxes = [...arrangement.boxes.values()];
  const lanes = new Lanes(arrangement, boxes);
  const paths = new Map<Wire, Path>();
  const keep = (wire: Wire, path: Path): void => {
    paths.set(wire, path);
    lanes.occupy(
      path.curves().flatMap((curve) => pointsOn(curve, samplePitch)),
      wire.goal,
    );
  };
  for (const round of [
    wires.filter(({ isPassing }) => !isPassing),
    wires.filter(({ isPassing }) => isPassing),
  ]) {
    for (const wire of round) {
      const path = curvedPath(wire, boxes);
      if (path) keep(wire, path);
    }
    const rest = round.filter((wire) => !paths.has(wire));
    for (const wire of rest.sort((a, b) => spanOf(a) - spanOf(b))) {
      const { start, corners, finish } = lanes.wayBetween(wire.starts, wire.finishes, wire.goal);
      keep(wire, new Path([...start.points, ...corners, ...finish.points.toReversed()]));
    }
  }
  return wires.flatMap((wire) => paths.get(wire) ?? []);
}

function spanOf({ starts, finishes }: Wire): number {
  return Math.min(...starts.flatMap((start) => finishes.map((finish) => distance(start.exit, finish.exit))));
}

function curvedPath({ starts, finishes }: Wire, boxes: Rect[]): Path | undefined {
  const choices = starts.flatMap((start) =>
    finishes.flatMap((finish) => {
      const curve = curveBetween(start, finish);
      const cost = distance(start.exit, finish.exit) + start.cost + finish.cost;
      return curve ? { start, finish, curve, cost } : [];
    }),
  );
  const best = choices.sort((a, b) => a.cost - b.cost).find(({ curve }) => isClear(curve, boxes));
  if (!best) return undefined;
  const path = new Path(best.start.points);
  path.sweep(best.curve);
  for (const point of best.finish.points.toReversed()) path.turnAt(point);
  return path;
}

/** Undefined unless each port faces the other. */
function curveBetween(start: Port, finish: Port): Curve | undefined {
  const [from, to] = [start.exit, outFrom(finish.exit, finish.side, approach)];
  const [leaving, arriving] = [headway(start, from, to), headway(finish, to, from)];
  if (leaving < shortestCurve || arriving < shortestCurve) return undefined;
  const isUpAndDown = isUpright(start.side) && isUpright(finish.side);
  const limit = isUpAndDown ? steepest.upright : steepest.level;
  if (distance(from, to) > limit * Math.min(leaving, arriving)) return undefined;
  const reach = isUpAndDown ? 0.7 : 0.6;
  return [from, outFrom(from, start.side, leaving * reach), outFrom(to, finish.side, arriving * reach), to];
}

function headway({ side }: Port, from: Point, to: Point): number {
  return (to.x - from.x) * outwards[side].x + (to.y - from.y) * outwards[side].y;
}

/** A curve only moves away from the box that it starts on, so that one is no obstacle. */
function isClear(curve: Curve, boxes: Rect[]): boolean {
  const others = boxes.filter((box) => !isWithin(curve[0], box, 0.5));
  return pointsOn(curve, samplePitch).every(
    (point) => !others.some((box) => isWithin(point, box, clearance)),
  );
}
