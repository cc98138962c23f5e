/**
 * Routes arrows so that they cross no box. An arrow runs level inside a column, through a gap between
 * its boxes, and changes height only in the gutters between columns. Gutter `n` is left of column `n`.
 */
import { bottomOf, clamp, type Point, rightOf } from './geometry';
import { type Arrangement, type Column, type PlacedBox, spacing } from './layout';
import { Path } from './path';

export type Side = 'left' | 'right';

/** A way out of a box: the points from a cell to one of the box's sides. The last stretch is level. */
export interface Port {
  side: Side;
  y: number;
  points: Point[];
}

export interface End {
  box: PlacedBox;
  /** At least one. */
  ports: Port[];
}

export interface Wire {
  from: End;
  to: End;
}

/** A wire's way through one gutter, from one height to another. */
interface Pass {
  gutter: number;
  /** The sides of the gutter at which it comes in and goes out. */
  enters: Side;
  leaves: Side;
  fromY: number;
  toY: number;
  /** Wires that end at the same point may share a track. */
  goal: string;
  /** Where its upright stretch runs. A pass with none is one smooth curve. */
  trackX?: number;
}

const clearance = 6;
const firstTrack = 17;
const trackPitch = 8;
/** A curve needs about this much width to look like one. */
const narrowestCurve = 36;
const levelPitch = 4;
/** The level stretch before a box, on which the arrowhead sits. */
const approach = 10;
/** A curve steeper than this would run along its neighbours, so it gets a track. */
const steepest = 2.6;

export function routeWires(arrangement: Arrangement, wires: Wire[]): Path[] {
  const { columns } = arrangement;
  const levels = new Levels(columns);
  const plans = wires.map((wire) => planOf(wire, levels));
  const allPasses = plans.flatMap(({ passes }) => passes);
  assignTracks(columns, allPasses);
  return plans.map(({ start, passes, finish }) => {
    const path = new Path(start.points);
    for (const pass of passes) drawPass(path, columns, pass, allPasses);
    for (const point of [...finish.points].reverse()) path.turnAt(point);
    return path;
  });
}

function planOf({ from, to }: Wire, levels: Levels): { start: Port; passes: Pass[]; finish: Port } {
  const start = portOf(from, to.box.column > from.box.column ? 'right' : 'left');
  const startGutter = gutterAt(from, start);
  const finish = portOf(to, startGutter <= to.box.column ? 'left' : 'right');
  const finishGutter = gutterAt(to, finish);
  const goal = `${to.box.id} ${finish.side} ${finish.y}`;

  const passes: Pass[] = [];
  const onward: Side = finishGutter > startGutter ? 'right' : 'left';
  let pass = { gutter: startGutter, enters: opposite(start.side), fromY: start.y, goal };
  while (pass.gutter !== finishGutter) {
    const column = onward === 'right' ? pass.gutter : pass.gutter - 1;
    const y = levels.through(column, pass.fromY, finish.y, goal);
    passes.push({ ...pass, leaves: onward, toY: y });
    pass = { gutter: pass.gutter + (onward === 'right' ? 1 : -1), enters: opposite(onward), fromY: y, goal };
  }
  passes.push({ ...pass, leaves: opposite(finish.side), toY: finish.y });
  return { start, passes, finish };
}

function portOf({ ports }: End, preferred: Side): Port {
  return ports.reduce((best, port) => (port.side === preferred ? port : best));
}

function gutterAt({ box }: End, port: Port): number {
  return port.side === 'left' ? box.column : box.column + 1;
}

function opposite(side: Side): Side {
  return side === 'left' ? 'right' : 'left';
}

/** Hands out the heights at which wires cross columns, so that two do not run on top of each other. */
class Levels {
  private readonly taken: { column: number; y: number; goal: string }[] = [];

  constructor(private readonly columns: Column[]) {}

  through(column: number, fromY: number, toY: number, goal: string): number {
    const detour = (y: number): number => Math.abs(y - fromY) * 0.99 + Math.abs(y - toY);
    const candidates = this.gapsIn(column).map((gap) => ({ ...gap, y: clamp(toY, gap.top, gap.bottom) }));
    const gap = candidates.reduce((best, other) => (detour(other.y) < detour(best.y) ? other : best));
    const isFree = (y: number): boolean =>
      !this.taken.some(
        (other) => other.column === column && other.goal !== goal && Math.abs(other.y - y) < levelPitch,
      );
    const nearby = [0, 1, -1, 2, -2, 3, -3, 4, -4].map((steps) => gap.y + steps * levelPitch);
    const y = nearby.find((near) => near >= gap.top - 3 && near <= gap.bottom + 3 && isFree(near)) ?? gap.y;
    this.taken.push({ column, y, goal });
    return y;
  }

  private gapsIn(column: number): { top: number; bottom: number }[] {
    const gaps = [];
    let top = spacing.top - 2 * clearance;
    for (const box of this.columns[column]?.boxes ?? []) {
      const bottom = box.y - clearance - 1;
      if (bottom >= top) gaps.push({ top, bottom });
      top = bottomOf(box) + clearance + 1;
    }
    return [...gaps, { top, bottom: Infinity }];
  }
}

/** The part of a gutter that is free at a pass's heights: wider where the boxes to its left are narrow. */
function roomFor(columns: Column[], pass: Pass): { left: number; right: number } {
  const before = columns[pass.gutter - 1];
  const [top, bottom] = spanOf(pass);
  const beside =
    before?.boxes.filter((box) => box.y < bottom + clearance && bottomOf(box) > top - clearance) ?? [];
  const left = Math.max(before?.left ?? 0, ...beside.map(rightOf));
  return { left, right: columns[pass.gutter]?.left ?? (before?.right ?? 0) + spacing.right + approach };
}

function spanOf({ fromY, toY }: Pass): [number, number] {
  return [Math.min(fromY, toY), Math.max(fromY, toY)];
}

function areBeside(a: Pass, b: Pass): boolean {
  const [[aTop, aBottom], [bTop, bBottom]] = [spanOf(a), spanOf(b)];
  return a.gutter === b.gutter && aTop < bBottom + clearance && bTop < aBottom + clearance;
}

/** Short turns take the inner tracks, and longer wires go round them. */
function assignTracks(columns: Column[], passes: Pass[]): void {
  const needsTrack = (pass: Pass): boolean => {
    const { left, right } = roomFor(columns, pass);
    return pass.enters === pass.leaves || Math.abs(pass.toY - pass.fromY) > steepest * (right - left);
  };
  const order = (pass: Pass): number => {
    const rise = pass.toY - pass.fromY;
    return pass.enters === pass.leaves ? Math.abs(rise) : 1e6 - Math.sign(rise) * pass.fromY;
  };
  const placed: Pass[] = [];
  for (const pass of passes.filter(needsTrack).sort((a, b) => order(a) - order(b))) {
    const rivals = placed.filter((other) => areBeside(pass, other) && other.goal !== pass.goal);
    const tracks = tracksFor(columns, pass);
    const crowding = (x: number): number =>
      rivals.filter(({ trackX = 0 }) => Math.abs(trackX - x) < trackPitch - 1).length;
    pass.trackX = tracks.reduce((best, x) => (crowding(x) < crowding(best) ? x : best));
    placed.push(pass);
  }
}

/** From the side at which the pass turns back, outwards. */
function tracksFor(columns: Column[], pass: Pass): number[] {
  const { left, right } = roomFor(columns, pass);
  const count = Math.max(1, Math.floor((right - left - firstTrack - approach) / trackPitch) + 1);
  const turnsBackToTheRight = pass.enters === 'right' && pass.leaves === 'right';
  return Array.from({ length: count }, (_unused, track) => {
    const distance = firstTrack + track * trackPitch;
    return turnsBackToTheRight ? right - distance : left + distance;
  });
}

function drawPass(path: Path, columns: Column[], pass: Pass, allPasses: Pass[]): void {
  const { fromY, toY, trackX } = pass;
  if (trackX !== undefined) {
    path.turnAt({ x: trackX, y: fromY });
    path.turnAt({ x: trackX, y: toY });
    return;
  }
  const room = roomFor(columns, pass);
  const right = room.right - approach;
  // It stays level until it is past the tracks, since a square crossing is the easiest to read.
  const tracks = allPasses.flatMap((other) => (areBeside(pass, other) ? (other.trackX ?? []) : []));
  const left = Math.max(room.left, ...tracks.filter((x) => x < right - narrowestCurve)) + clearance / 2;
  const [fromX, toX] = pass.enters === 'left' ? [left, right] : [right, left + approach];
  path.sweep({ x: fromX, y: fromY }, { x: toX, y: toY });
}
