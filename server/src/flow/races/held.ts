/** Which locks a thread holds at each point, through its calls. */
import type { Spot } from './memory';
import { type Point, successorsOfPoint, type Thread } from './program';

/** `shared` is also what follows a `Once.Do`: any number may be there, but none while one is inside it. */
export interface Hold {
  readonly lock: Spot;
  readonly takenAt: Point;
  readonly mode: 'exclusive' | 'shared';
  readonly isOnce: boolean;
  /** It is held on every path, and is surely that lock. */
  readonly isCertain: boolean;
}

export function holdsIn({ points: [entry] }: Thread): Map<Point, readonly Hold[]> {
  const holds = new Map<Point, readonly Hold[]>();
  const queue = entry ? [entry] : [];
  if (entry) holds.set(entry, []);
  for (const point of queue) {
    const after = holdsAfter(point, holds.get(point) ?? []);
    for (const next of successorsOfPoint(point)) {
      // Code that is not seen may call a literal at any time, so neither has the other's locks for sure.
      if (next.gap && point.frame.caller === next) continue;
      const brought = point.gap && next.frame.caller === point ? meet(after, []) : after;
      const known = holds.get(next);
      const met = known ? meet(known, brought) : brought;
      if (
        known?.length === met.length &&
        known.every((hold, index) => hold.isCertain === met[index]?.isCertain)
      ) {
        continue;
      }
      holds.set(next, met);
      queue.push(next);
    }
  }
  return holds;
}

function holdsAfter(point: Point, before: readonly Hold[]): readonly Hold[] {
  let holds = before;
  const { frame } = point;
  const ended =
    point === frame.points.at(-1) ? frame.caller?.syncs.find(({ kind }) => kind === 'once') : undefined;
  if (ended) {
    holds = holds.map((hold) => (ended.spots.includes(hold.lock) ? { ...hold, mode: 'shared' } : hold));
  }
  for (const { kind, spots } of point.syncs) {
    const takes = kind === 'lock' || kind === 'readLock' || kind === 'tryLock' || kind === 'once';
    if (!takes && kind !== 'unlock') continue;
    holds = holds.filter(({ lock }) => !spots.some((spot) => spot.merged === lock.merged));
    const isShared = kind === 'readLock' || (kind === 'once' && point.callees.size === 0);
    const isCertain = spots.length === 1 && kind !== 'tryLock';
    const taken = spots.map((lock): Hold => ({
      lock,
      takenAt: point,
      mode: isShared ? 'shared' : 'exclusive',
      isOnce: kind === 'once',
      isCertain,
    }));
    if (takes) holds = [...holds, ...taken];
  }
  return holds;
}

function meet(known: readonly Hold[], other: readonly Hold[]): Hold[] {
  const twinIn = (holds: readonly Hold[], { lock, mode }: Hold): Hold | undefined =>
    holds.find((hold) => hold.lock === lock && hold.mode === mode);
  return [
    ...known.map((hold) => (twinIn(other, hold)?.isCertain ? hold : { ...hold, isCertain: false })),
    ...other.filter((hold) => !twinIn(known, hold)).map((hold) => ({ ...hold, isCertain: false })),
  ];
}
