import { distance, type Point } from './geometry';

/** A cubic Bézier curve: start, two control points, end. */
export type Curve = [Point, Point, Point, Point];

interface Stop extends Point {
  /** The control points of the curve by which it is reached. With none, it is reached by a straight line. */
  swept?: [Point, Point];
}

const cornerRadius = 10;

/** An arrow's line: straight stretches with rounded corners, and smooth curves. */
export class Path {
  private readonly stops: Stop[] = [];

  constructor(start: Point[]) {
    for (const point of start) this.turnAt(point);
  }

  turnAt({ x, y }: Point): void {
    const last = this.stops.at(-1);
    if (last?.x !== x || last.y !== y) this.stops.push({ x, y });
  }

  sweep([from, first, second, to]: Curve): void {
    this.turnAt(from);
    this.stops.push({ ...to, swept: [first, second] });
  }

  curves(): Curve[] {
    const curves: Curve[] = [];
    let pen: Point | undefined;
    this.stops.forEach((stop, index) => {
      const previous = this.stops[index - 1];
      const next = this.stops[index + 1];
      if (!pen || !previous) {
        pen = stop;
      } else if (stop.swept) {
        curves.push([pen, ...stop.swept, stop]);
        pen = stop;
      } else if (!next || next.swept) {
        curves.push([pen, pen, stop, stop]);
        pen = stop;
      } else {
        const radius = Math.min(cornerRadius, distance(previous, stop) / 2, distance(stop, next) / 2);
        const [before, after] = [towards(stop, previous, radius), towards(stop, next, radius)];
        const controls = [
          towards(stop, previous, radius * 0.45),
          towards(stop, next, radius * 0.45),
        ] as const;
        curves.push([pen, pen, before, before], [before, ...controls, after]);
        pen = after;
      }
    });
    return curves;
  }

  /** The point at which it ends, and the one that it comes there from. */
  ending(): { tip: Point; from: Point } | undefined {
    const [from, tip] = this.stops.slice(-2);
    return from && tip && { tip, from };
  }

  /** The middle of its longest stretch. */
  middle(): Point & { upright: boolean } {
    let best = { x: 0, y: 0, upright: false, length: -1 };
    this.stops.forEach((stop, index) => {
      const previous = this.stops[index - 1] ?? stop;
      const upright = previous.x === stop.x && previous.y !== stop.y;
      // A stretch between two rows is short, but it is the one that lies clear of the boxes.
      const length = distance(previous, stop) + (upright || stop.swept ? 1000 : 0);
      if (length > best.length) {
        best = { ...towards(stop, previous, distance(previous, stop) / 2), upright, length };
      }
    });
    return best;
  }
}

export function towards(from: Point, to: Point, by: number): Point {
  const share = by / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** Points along a curve, both ends included, about `pitch` apart or closer. */
export function pointsOn([a, b, c, d]: Curve, pitch: number): Point[] {
  const count = Math.max(1, Math.ceil((1.5 * (distance(a, b) + distance(b, c) + distance(c, d))) / pitch));
  return Array.from({ length: count + 1 }, (_unused, index) => {
    const [t, u] = [index / count, 1 - index / count];
    const along = (axis: 'x' | 'y'): number =>
      u ** 3 * a[axis] + 3 * u * u * t * b[axis] + 3 * u * t * t * c[axis] + t ** 3 * d[axis];
    return { x: along('x'), y: along('y') };
  });
}
