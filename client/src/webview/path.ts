import type { Point } from './geometry';

/** A cubic Bézier curve: start, two control points, end. */
export type Curve = [Point, Point, Point, Point];

interface Stop extends Point {
  /** It is reached by an S-shaped curve that starts and ends level, not by a straight line. */
  swept: boolean;
}

const cornerRadius = 10;

/** An arrow's line: straight stretches with rounded corners, and S-shaped curves. */
export class Path {
  private readonly stops: Stop[] = [];

  constructor(start: Point[]) {
    for (const point of start) this.turnAt(point);
  }

  turnAt({ x, y }: Point): void {
    const last = this.stops.at(-1);
    if (last?.x !== x || last.y !== y) this.stops.push({ x, y, swept: false });
  }

  sweep(from: Point, to: Point): void {
    this.turnAt(from);
    this.stops.push({ ...to, swept: true });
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
        const reach = (stop.x - pen.x) * 0.6;
        curves.push([pen, { x: pen.x + reach, y: pen.y }, { x: stop.x - reach, y: stop.y }, stop]);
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

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
