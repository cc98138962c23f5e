/** Finds an arrow's way round the boxes, by an A* search on a grid that knows where other arrows run. */
import {
  bottomOf,
  clamp,
  isUpright,
  outFrom,
  outwards,
  type Point,
  type Rect,
  rightOf,
  type Side,
  type Size,
} from './geometry';
import { Queue } from './queue';

/** Where a way leaves or enters a box. */
export interface Door {
  side: Side;
  exit: Point;
  /** As so many pixels of detour. */
  cost: number;
}

const pitch = 8;
/** A way's first and last stretches are shifted by up to half the pitch, and must still be clear. */
const clearance = 6;
const elbowRoom = 13;
/** The headings are above this. */
const highestLane = 24;
/** It leaves room for a copy's label. */
const firstColumn = 2;

/** In pixels of detour. A box is only very dear, so that there is always a way. */
const costs = { bend: 26, crossing: 44, alongside: 36, takenDoor: 260, nearBox: 3, inBox: 2000 };
/** Above 1, it searches much less for a slightly worse way. */
const haste = 1.15;

/** Opposite headings differ only in their last bit. */
const headings: Side[] = ['left', 'right', 'top', 'bottom'];
const free = 0;
const mixed = -1;

export class Lanes {
  private readonly columns: number;
  private readonly rows: number;
  /** What it costs to pass each point of the grid. */
  private readonly ground: Uint16Array;
  /** The number of the goal whose wires pass each point: level ones at even indices, upright ones at odd. */
  private readonly owners: Int16Array;
  private readonly goals: (string | undefined)[] = [];

  constructor({ width, height }: Size, boxes: Rect[]) {
    this.columns = Math.ceil(width / pitch) + 1;
    this.rows = Math.ceil(height / pitch) + 1;
    this.ground = new Uint16Array(this.columns * this.rows);
    this.owners = new Int16Array(this.ground.length * 2);
    for (const box of boxes) this.cover(box, elbowRoom, costs.nearBox);
    for (const box of boxes) this.cover(box, clearance, costs.inBox);
    this.cover({ x: 0, y: 0, width, height: highestLane - 1 }, 0, costs.alongside);
  }

  occupy(points: Point[], goal: string | undefined): void {
    const owner = this.numberOf(goal);
    points.forEach((point, index) => {
      const previous = points[index - 1] ?? point;
      const [across, down] = [Math.abs(point.x - previous.x), Math.abs(point.y - previous.y)];
      if (across + down === 0) return;
      const lane = this.placeOf(point) * 2 + Number(down > across);
      this.owners[lane] = this.owners[lane] === free || this.owners[lane] === owner ? owner : mixed;
    });
  }

  /** The cheapest way from one of the starts to one of the finishes. A state is a place and a heading. */
  wayBetween<End extends Door>(
    starts: End[],
    finishes: End[],
    goal: string | undefined,
  ): { start: End; corners: Point[]; finish: End } {
    const owner = this.numberOf(goal);
    const spent = new Float32Array(this.ground.length * 4).fill(Infinity);
    const cameFrom = new Int32Array(spent.length);
    const isDone = new Uint8Array(spent.length);
    const ends = finishes.map((finish) => ({
      finish,
      place: this.doorstepOf(finish),
      toll: this.doorToll(finish, owner),
    }));
    const targets = ends.map(({ place, toll }) => ({ ...this.pointAt(place), cost: toll }));
    const queue = new Queue();
    const reach = (state: number, cost: number, previous: number): void => {
      if (isDone[state] || cost >= (spent[state] ?? 0)) return;
      spent[state] = cost;
      cameFrom[state] = previous;
      queue.add(state, cost + haste * leastCost(this.pointAt(state >> 2), targets));
    };
    starts.forEach((start, index) => {
      const [place, heading] = [this.doorstepOf(start), headings.indexOf(start.side)];
      reach(place * 4 + heading, this.doorToll(start, owner) + this.toll(place, heading, owner), ~index);
    });

    let best: { state: number; finish: End; cost: number } | undefined;
    while (queue.lowestCost() < (best?.cost ?? Infinity)) {
      const state = queue.take();
      if (isDone[state]) continue;
      isDone[state] = 1;
      const [place, heading, cost] = [state >> 2, state & 3, spent[state] ?? 0];
      for (const { finish, place: end, toll } of ends) {
        if (end !== place) continue;
        const inwards = headings.indexOf(finish.side) ^ 1;
        const total = cost + toll + (heading === inwards ? 0 : costs.bend + this.toll(place, inwards, owner));
        if (total < (best?.cost ?? Infinity)) best = { state, finish, cost: total };
      }
      for (let onward = 0; onward < headings.length; onward++) {
        const next = onward === (heading ^ 1) ? undefined : this.neighbourOf(place, onward);
        if (next === undefined) continue;
        const bend = onward === heading ? 0 : costs.bend;
        reach(next * 4 + onward, cost + pitch + bend + this.toll(next, onward, owner), state);
      }
    }

    const points: Point[] = [];
    let state = best?.state ?? -1;
    for (; state >= 0; state = cameFrom[state] ?? -1) points.unshift(this.pointAt(state >> 2));
    const start = starts[~state];
    if (!start || !best) throw new Error('An arrow has no place to start or to end.');
    return { start, corners: cornersOf(points, start, best.finish), finish: best.finish };
  }

  private toll(place: number, heading: number, owner: number): number {
    const lane = place * 2 + (heading >> 1);
    const [along, across] = [this.owners[lane], this.owners[lane ^ 1]];
    const alongside = along === free || along === owner ? 0 : costs.alongside;
    return (this.ground[place] ?? 0) + alongside + (across === free || across === owner ? 0 : costs.crossing);
  }

  /** Two arrows at one door could not be told apart. */
  private doorToll(door: Door, owner: number): number {
    const user =
      this.owners[this.placeOf(outFrom(door.exit, door.side, pitch)) * 2 + Number(isUpright(door.side))];
    return door.cost + (user === free || user === owner ? 0 : costs.takenDoor);
  }

  private neighbourOf(place: number, heading: number): number | undefined {
    const { x, y } = outwards[headings[heading] ?? 'left'];
    const [column, row] = [(place % this.columns) + x, Math.floor(place / this.columns) + y];
    const isInside = column >= firstColumn && column < this.columns && row > 0 && row < this.rows;
    return isInside ? row * this.columns + column : undefined;
  }

  /** Far enough out for an arrowhead, unless another box is there. */
  private doorstepOf({ exit, side }: Door): number {
    const roomy = this.placeOf(outFrom(exit, side, elbowRoom + 2));
    return (this.ground[roomy] ?? 0) < costs.inBox ? roomy : this.placeOf(outFrom(exit, side, clearance + 3));
  }

  private numberOf(goal: string | undefined): number {
    const known = goal === undefined ? -1 : this.goals.indexOf(goal);
    return known >= 0 ? known + 1 : this.goals.push(goal);
  }

  private placeOf({ x, y }: Point): number {
    return (
      clamp(Math.round(y / pitch), 0, this.rows - 1) * this.columns +
      clamp(Math.round(x / pitch), 0, this.columns - 1)
    );
  }

  private pointAt(place: number): Point {
    return { x: (place % this.columns) * pitch, y: Math.floor(place / this.columns) * pitch };
  }

  private cover(rect: Rect, margin: number, cost: number): void {
    const first = (edge: number): number => Math.max(0, Math.ceil((edge - margin) / pitch));
    const end = (edge: number, count: number): number =>
      Math.min(count, Math.floor((edge + margin) / pitch) + 1);
    for (let row = first(rect.y); row < end(bottomOf(rect), this.rows); row++) {
      const start = row * this.columns;
      this.ground.fill(cost, start + first(rect.x), start + end(rightOf(rect), this.columns));
    }
  }
}

function leastCost(from: Point, targets: (Point & { cost: number })[]): number {
  let least = Infinity;
  for (const { x, y, cost } of targets) {
    least = Math.min(least, Math.abs(x - from.x) + Math.abs(y - from.y) + cost);
  }
  return least;
}

/** The points at which a way turns, with its first and last stretches moved off the grid to meet the doors. */
function cornersOf(points: Point[], start: Door, finish: Door): Point[] {
  const behind = (point: Point | undefined, { side, exit }: Door): Point =>
    outFrom(point ?? exit, side, -pitch);
  const line = [behind(points[0], start), ...points, behind(points.at(-1), finish)];
  const corners = points.filter((_point, index) => {
    const [before, after] = [line[index], line[index + 2]];
    return before?.x !== after?.x && before?.y !== after?.y;
  });
  const align = (corner: Point | undefined, { side, exit }: Door): void => {
    const axis = isUpright(side) ? 'x' : 'y';
    if (corner) corner[axis] = exit[axis];
  };
  align(corners[0], start);
  align(corners.at(-1), finish);
  return corners.length > 0 ? corners : [start.exit, finish.exit];
}
