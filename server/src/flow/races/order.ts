/** Whether one access comes before another, by the starts of goroutines, by groups and by channels. */
import { remember } from '../../base/memo';
import { loopsOf } from '../../ir/guards';
import { integerOf } from '../../ir/same';
import { textOf } from '../../syntax/walk';
import type { Spot } from './memory';
import {
  lineageOf,
  type Point,
  pointsAfter,
  stackOf,
  successorsOfPoint,
  type Sync,
  type SyncKind,
  type Thread,
} from './program';
import type { Walker } from './walker';

interface SyncAt extends Sync {
  readonly point: Point;
}

/** `sure` counts what orders on every run. `possible` also counts what may, depending on values that are not followed. */
export type Strength = 'sure' | 'possible';

/** An access that others may wait for. */
export interface Awaited {
  readonly point: Point;
  /** After these points, it is to other memory. */
  readonly fresh: ReadonlySet<Point>;
  /** The memory goes from one owner to the next through channels. */
  readonly isHandedOn: boolean;
}

/** What each kind of waiting waits for. */
const AWAITED: Partial<Record<SyncKind, readonly SyncKind[]>> = {
  wait: ['done'],
  receive: ['send', 'close'],
  drained: ['close'],
  observe: ['signal'],
};

export class Order {
  /** How many points the searches have passed. */
  steps = 0;
  private readonly syncs: SyncAt[];
  private readonly waits: SyncAt[];
  private readonly predecessors = new Map<Point, Point[]>();
  private readonly earlier = new Map<Point, Set<Point>>();

  constructor(private readonly walker: Walker) {
    const points = walker.threads.flatMap((thread) => thread.points);
    this.syncs = points.flatMap((point) => point.syncs.map((sync) => ({ ...sync, point })));
    for (const point of points) {
      for (const next of successorsOfPoint(point)) remember(this.predecessors, next, () => []).push(point);
    }
    this.waits = this.syncs.filter(({ kind }) => AWAITED[kind]);
  }

  canFollow(from: Point, to: Point, avoid?: ReadonlySet<Point>): boolean {
    if (!this.pointsBefore(to).has(from)) return false;
    if (!avoid?.size) return true;
    const reached = pointsAfter(from, avoid);
    this.steps += reached.size;
    return reached.has(to);
  }

  /** The points of the loops that it is in. */
  cycleOf(point: Point): Set<Point> {
    const before = this.pointsBefore(point);
    return new Set([...pointsAfter(point)].filter((other) => before.has(other)));
  }

  /** It may run more than once. */
  repeats(point: Point): boolean {
    const { start } = point.thread;
    return this.canFollow(point, point) || (start !== undefined && this.repeats(start));
  }

  /** The points, in any thread, that are passed only once the access is over. */
  pointsAwaiting(access: Awaited, strength: Strength): Set<Point> {
    const { point: from, fresh } = access;
    const found = new Set<Point>();
    const isOver = ({ point }: SyncAt): boolean => {
      if (point.thread !== from.thread) return this.isBehind(point, from, found);
      if (strength === 'possible') return this.canFollow(from, point);
      return this.canFollow(from, point) && !this.canFollow(point, from, fresh);
    };
    for (let size = -1; size < found.size;) {
      size = found.size;
      for (const wait of this.waits.filter(({ point }) => !found.has(point))) {
        const releases = this.releasesOf(wait);
        const isAwaited =
          strength === 'sure'
            ? this.surelyAwaits(wait, releases, access, isOver)
            : releases.some(isOver) && this.isCounted(wait, from);
        if (isAwaited) found.add(wait.point);
        const ends = isAwaited && strength === 'possible' ? this.loopsAround(wait.point, from) : [];
        for (const point of ends) found.add(point);
        if (strength === 'sure') {
          for (const end of this.endsOfCounting(wait, releases, from, isOver)) found.add(end);
        }
      }
    }
    if (strength === 'possible') for (const point of this.hiddenWaits(from)) found.add(point);
    return found;
  }

  /** Every way to the point passes one that is `awaiting` the access at `from`. */
  isBehind(point: Point, from: Point, awaiting: ReadonlySet<Point>): boolean {
    const { thread } = point;
    const launch = lineageOf(from.thread).find(({ start }) => start?.thread === thread)?.start;
    if (launch) return this.canFollow(launch, point) && !this.canFollow(launch, point, awaiting);
    if (thread === from.thread) return this.canFollow(from, point) && !this.canFollow(point, from);
    return (
      this.waitsFirst(point, awaiting) ||
      (thread.start !== undefined && this.isBehind(thread.start, from, awaiting))
    );
  }

  /** Its own thread passes one of the points on every way to it. */
  waitsFirst(point: Point, awaiting: ReadonlySet<Point>): boolean {
    const [entry] = point.thread.points;
    const hasAny = [...awaiting].some(({ thread }) => thread === point.thread);
    return hasAny && entry !== undefined && !this.canFollow(entry, point, awaiting);
  }

  private pointsBefore(point: Point): Set<Point> {
    return remember(this.earlier, point, () => {
      const found = new Set(this.predecessors.get(point));
      for (const each of found) for (const other of this.predecessors.get(each) ?? []) found.add(other);
      this.steps += found.size;
      return found;
    });
  }

  private releasesOf({ kind, spots, point }: SyncAt): SyncAt[] {
    const awaited = point.task.kind === 'turn' ? ['send'] : AWAITED[kind];
    return this.syncs.filter((other) => awaited?.includes(other.kind) && intersects(spots, other.spots));
  }

  private surelyAwaits(
    wait: SyncAt,
    releases: readonly SyncAt[],
    { point: from, isHandedOn }: Awaited,
    isOver: (release: SyncAt) => boolean,
  ): boolean {
    if (wait.kind === 'observe' || !this.isOnOne(wait) || releases.length === 0) return false;
    if (wait.kind === 'wait') {
      if (this.addsTooFew(wait, releases)) return false;
      const own = releases.filter(({ point }) => point.thread === from.thread);
      return own.length > 0
        ? own.every(isOver) && this.isCounted(wait, from)
        : releases.some((done) => isOver(done) && this.isCounted(wait, done.point));
    }
    // Of several senders, the one that is heard may be another; but memory that is handed on comes only from its owner.
    const birth = wait.spots[0]?.region.birth;
    const hasRivals = (start: Point): boolean =>
      birth?.thread === start.thread ? this.canFollow(start, start, new Set([birth])) : this.repeats(start);
    const isOneSender = ({ point: { thread }, kind }: SyncAt): boolean =>
      kind === 'close' || isHandedOn || !thread.start || !hasRivals(thread.start);
    return (
      !wait.spots.some(isFromElsewhere) &&
      releases.every((release) => isOver(release) && isOneSender(release))
    );
  }

  /** It is one channel or group, or the latest of those that a loop makes. */
  private isOnOne({ spots: [spot, other], point }: SyncAt): boolean {
    if (!spot || other || spot.merged.steps.includes('any')) return false;
    const { birth } = spot.region;
    if (!birth || !this.repeats(birth)) return true;
    return stackOf(point).some((outer) => this.waitsFirst(outer, new Set([birth])));
  }

  /** A `Wait` waits only for a goroutine that was added before it started. */
  private isCounted(wait: SyncAt, { thread }: Point): boolean {
    if (wait.kind !== 'wait') return true;
    const adds = this.syncs.filter(({ kind, spots }) => kind === 'add' && intersects(spots, wait.spots));
    if (adds.length === 0) return wait.spots.some(({ region }) => region.isForeign);
    return lineageOf(thread).some(
      ({ start }) => start && adds.some(({ point }) => point === start || this.canFollow(point, start)),
    );
  }

  /** The numbers that are added are known, and fall short of the goroutines. */
  private addsTooFew(wait: SyncAt, dones: readonly SyncAt[]): boolean {
    const adds = this.syncs.filter(({ kind, spots }) => kind === 'add' && intersects(spots, wait.spots));
    const added = adds.map(({ point }) => {
      const count =
        point.started || point.operation?.kind !== 'call' ? 1 : integerOf(point.operation.args.at(-1));
      return count === undefined || this.repeats(point) ? Infinity : count;
    });
    const starts = new Set(dones.flatMap(({ point }) => point.thread.start ?? []));
    const started = [...starts].map((start) => (this.repeats(start) ? 2 : 1));
    return adds.length > 0 && sumOf(added) < sumOf(started);
  }

  /** Goroutines that each send once have all been heard after as many receives: in a loop like theirs, or written out. */
  private endsOfCounting(
    wait: SyncAt,
    releases: readonly SyncAt[],
    from: Point,
    isOver: (release: SyncAt) => boolean,
  ): Point[] {
    const sendsOnce = ({ kind, point }: SyncAt): boolean =>
      kind === 'send' &&
      point.thread.start?.thread === wait.point.thread &&
      !releases.some((other) => this.canFollow(point, other.point));
    const own = releases.filter(({ point }) => point.thread === from.thread);
    if (wait.kind !== 'receive' || !this.isOnOne(wait) || wait.spots.some(isFromElsewhere)) return [];
    if (own.length === 0 || !own.every(isOver) || !releases.every(sendsOnce)) return [];
    const starts = [...new Set(releases.flatMap(({ point }) => point.thread.start ?? []))];
    if (starts.every((start) => !this.repeats(start))) {
      const earlier = this.waits.filter(
        ({ point, spots }) =>
          intersects(spots, wait.spots) &&
          point.thread === wait.point.thread &&
          this.waitsFirst(wait.point, new Set([point])),
      );
      return earlier.length >= starts.length ? [wait.point] : [];
    }
    const [start, other] = starts;
    const turns = start && !other ? turnsOf(start) : undefined;
    const isPlain =
      wait.point.block.terminator.kind !== 'select' ||
      wait.point.block.instructions.some((each) => each === wait.point.operation);
    if (turns === undefined || turns !== turnsOf(wait.point) || !isPlain) return [];
    const { frame, block } = wait.point;
    const header = frame.points.find((point) => point.block.loop === block.loop);
    if (
      !header ||
      this.canFollow(
        header,
        header,
        new Set([wait.point, ...frame.points.filter((point) => !isIn(point, header))]),
      )
    ) {
      return [];
    }
    // Only the test at the top of the loop says that it is over, and a `break` does not.
    const exits = frame.points.filter((point) => point.block === header.block).flatMap(({ next }) => next);
    return exits.filter(
      (point) => point.task.kind === 'end' || (!isIn(point, header) && point.block.predecessors.length === 1),
    );
  }

  /** A loop that waits in its turns may be there to wait for all. These are the points just after it. */
  private loopsAround(wait: Point, from: Point): Point[] {
    const { frame, block } = wait;
    const starts = lineageOf(from.thread).flatMap(({ start }) =>
      start?.frame === frame ? loopsOf(start.block) : [],
    );
    const loop = loopsOf(block).findLast((each) => !starts.includes(each));
    const isInside = (point: Point): boolean => loop !== undefined && loopsOf(point.block).includes(loop);
    return frame.points.filter(isInside).flatMap(({ next }) => next.filter((point) => !isInside(point)));
  }

  /** Where code that is not seen, a channel's own limit or a lock that is handed over may hold a thread back. */
  private hiddenWaits(from: Point): Point[] {
    const after = [from, ...pointsAfter(from)];
    const tells = after.some(
      ({ gap, syncs }) => (gap && !gap.isStandard) || syncs.some(({ spots }) => spots.some(isFromElsewhere)),
    );
    const freed = after.flatMap(({ syncs }) =>
      syncs.filter(({ kind, spots }) => kind === 'receive' && spots.some(holdsSenderBack)),
    );
    const isHandedLock = (lock: readonly Spot[]): boolean => {
      const own = this.syncs.filter(
        ({ point, spots }) => point.thread === from.thread && intersects(spots, lock),
      );
      return own.length > 0 && own.every(({ kind }) => kind === 'unlock');
    };
    const isHeld = ({ kind, spots }: Sync): boolean => {
      if (kind === 'lock') return isHandedLock(spots);
      if (kind === 'send') return freed.some((receive) => intersects(receive.spots, spots));
      return tells && AWAITED[kind] !== undefined && spots.some(isFromElsewhere);
    };
    const points = this.walker.threads.flatMap((thread: Thread) => thread.points);
    const waits = points.filter(({ gap, syncs }) => gap?.mayWait || syncs.some(isHeld));
    return waits.flatMap((point) => [point, ...this.loopsAround(point, from)]);
  }
}

function intersects(some: readonly Spot[], others: readonly Spot[]): boolean {
  return some.some((spot) => others.some((other) => other.merged === spot.merged));
}

function isFromElsewhere({ region }: Spot): boolean {
  return region.isOpen;
}

function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, each) => sum + each, 0);
}

function isIn({ block }: Point, header: Point): boolean {
  return loopsOf(block).some((loop) => loop === header.block.loop);
}

/** It has room for one value at most, or its room is not known. */
function holdsSenderBack({ region: { origin } }: Spot): boolean {
  const [room] = origin.kind === 'made' && origin.site.kind === 'make' ? origin.site.sizes : [];
  return (integerOf(room) ?? 0) <= 1;
}

/** How often the only loop around the point turns, as text that is the same for `range n` and `i := 0; i < n; i++`. */
function turnsOf({ block: { loop }, frame }: Point): string | undefined {
  if (!loop || loop.parent || frame.caller) return undefined;
  const { node } = loop;
  const { file } = frame.fn.home.declaration;
  const header =
    node.kind === 'RangeStmt' ? textOf(file, node.subject) : file.text.slice(node.start, node.body.start);
  const bound = node.kind === 'RangeStmt' ? header : /^for (\w+) := 0; \1 < (.+); \1\+\+ $/.exec(header)?.[2];
  return bound?.replace(/^len\((.*)\)$/, '$1');
}
