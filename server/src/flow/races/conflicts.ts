/** Whether two accesses can hit the same memory at the same time, and if not, what keeps them apart. */
import { remember } from '../../base/memo';
import { guardsOf } from '../../ir/guards';
import { isSingledOut, limitsToOne } from '../goroutines';
import { type Hold, holdsIn } from './held';
import { valueOfIndex } from './indexes';
import { birthOf, Instances, isAppended } from './instances';
import { isIndex, type Region, type Spot, type Step } from './memory';
import { Order, type Strength } from './order';
import { type Access, lineageOf, type Point, stackOf, type Thread } from './program';
import type { Walker } from './walker';

/** What cannot be told: whether it is the same element or object, whether they are ordered, locked, or both run; or whether two elements lead to the same memory. */
export type Doubt = 'element' | 'object' | 'order' | 'lock' | 'condition' | 'duplicate';

export type Outcome =
  | { readonly kind: 'race' }
  | { readonly kind: 'doubt'; readonly doubt: Doubt }
  | { readonly kind: 'locked'; readonly hold: Hold }
  | { readonly kind: 'ordered'; readonly by: Point }
  /** Each has its own element. */
  | { readonly kind: 'split' | 'atomic' }
  /** One is over before the other's goroutine starts, or the memory is not the same. */
  | { readonly kind: 'apart' };

/** One thread goes from starting a goroutine, which makes the `earlier` access, to the `later` one or to starting that. */
interface Way {
  readonly from: Point;
  readonly to: Point;
  readonly earlier: Access;
  readonly later: Access;
}

interface Elements {
  readonly relation: 'same' | 'different' | 'unknown';
  /** They are the same only within one turn of these loops. */
  readonly counters: readonly { readonly step: Point; readonly first: Point }[];
}

const MAX_PAIRS = 1500;
const MAX_STEPS = 150_000;

export class Conflicts {
  readonly order: Order;
  private pairs = 0;
  private readonly instances: Instances;
  private readonly holds = new Map<Thread, Map<Point, readonly Hold[]>>();
  private readonly awaiting = new Map<Access, Map<string, Set<Point>>>();

  constructor(walker: Walker) {
    this.order = new Order(walker);
    this.instances = new Instances(walker, this.order);
  }

  /** It has been asked as much as a hover has time for. */
  get isSpent(): boolean {
    return this.pairs > MAX_PAIRS || this.order.steps > MAX_STEPS;
  }

  holdsAt({ point }: Access): readonly Hold[] {
    return remember(this.holds, point.thread, holdsIn).get(point) ?? [];
  }

  /** For two accesses that overlap, of which one writes. They may be one, made by two goroutines of one start. */
  outcomeOf(a: Access, b: Access): Outcome {
    this.pairs++;
    const outcomes = waysBetween(a, b)
      .filter(({ from, to }) => this.order.canFollow(from, to))
      .map((way) => this.outcomeOn(way));
    const ranks: Outcome['kind'][] = ['race', 'doubt', 'locked', 'atomic', 'split', 'ordered'];
    return (
      ranks.map((kind) => outcomes.find((each) => each.kind === kind)).find(Boolean) ?? { kind: 'apart' }
    );
  }

  private outcomeOn(way: Way): Outcome {
    const { from, to, earlier, later } = way;
    const { region } = earlier.spot;
    if (this.isOtherObject(way, region)) return { kind: 'apart' };
    if (earlier.isAtomic && later.isAtomic) return { kind: 'atomic' };
    const { relation, counters } = this.elementsOf(way);
    const renewal = this.instances.renewalOf(from, region);
    const fresh = new Set([...(renewal ? [renewal] : []), ...counters.map(({ step }) => step)]);
    const isSplit = relation === 'different' || !this.order.canFollow(from, to, fresh);
    const restartsWithout = (avoided: Point | undefined): boolean =>
      counters.some(({ first }) => {
        const avoid = [
          ...this.awaitingOf(earlier, fresh, 'sure'),
          ...[renewal, avoided].flatMap((point) => point ?? []),
        ];
        return this.order.canFollow(from, first, new Set(avoid)) && this.order.canFollow(first, to);
      });
    if (isSplit && !restartsWithout(undefined)) return { kind: 'split' };
    const lock = this.lockOn(way);
    if (lock?.kind === 'locked') return lock;
    const wait = isSplit ? undefined : this.waitOn(way, fresh, 'sure');
    if (wait) return { kind: 'ordered', by: wait };
    if (lock) return lock;
    const isOneOfSeveral = earlier.candidates.length > 1 || this.instances.isMany(region);
    const pick = isOneOfSeveral ? this.instances.pickOf(from, region) : undefined;
    const isPicked =
      pick && (isSplit ? !restartsWithout(pick) : !this.order.canFollow(from, to, new Set([pick])));
    if (isPicked) return { kind: 'doubt', doubt: 'duplicate' };
    if (this.waitOn(way, fresh, 'possible') || takesTurns(from)) return { kind: 'doubt', doubt: 'order' };
    if (isSplit || relation === 'unknown') return { kind: 'doubt', doubt: 'element' };
    if (!this.isOneObject(way)) return { kind: 'doubt', doubt: 'object' };
    return isConditional(way) ? { kind: 'doubt', doubt: 'condition' } : { kind: 'race' };
  }

  private isOtherObject({ from, to }: Way, region: Region): boolean {
    if (from === to && this.instances.isOwnTo(from, region)) return true;
    const renewal = this.instances.renewalOf(from, region);
    return renewal !== undefined && !this.order.canFollow(from, to, new Set([renewal]));
  }

  private elementsOf({ from, earlier, later }: Way): Elements {
    const [own, others] = [stepsOf(earlier.spot), stepsOf(later.spot)];
    const counters: Elements['counters'][number][] = [];
    let relation: Elements['relation'] = 'same';
    for (const [depth, step] of own.slice(0, others.length).entries()) {
      const other = others[depth];
      if (step === 'window' || other === 'window') relation = 'unknown';
      if (!isIndex(step) || !isIndex(other)) continue;
      const [a, b] = [valueOfIndex(step), valueOfIndex(other)];
      if (a.kind === 'constant' && b.kind === 'constant') {
        if (a.value !== b.value) return { relation: 'different', counters: [] };
      } else if (
        a.kind === 'counter' &&
        b.kind === 'counter' &&
        a.step === b.step &&
        a.form === b.form &&
        a.step.thread === from.thread
      ) {
        counters.push(a);
      } else if (a.kind === 'fixed' && b.kind === 'fixed' && a.variable === b.variable && a.form === b.form) {
        if (this.instances.isMany(a.variable.region)) relation = 'unknown';
      } else if (
        ![a, b].some(
          (index) =>
            index.kind === 'counter' &&
            sweeps(index.first) &&
            !this.order.canFollow(from, index.step, new Set([index.first])),
        )
      ) {
        relation = 'unknown';
      }
    }
    return { relation, counters };
  }

  /** The point that holds one access back until the other is over. */
  private waitOn(
    { from, to, earlier, later }: Way,
    fresh: ReadonlySet<Point>,
    strength: Strength,
  ): Point | undefined {
    const forward = this.awaitingOf(earlier, fresh, strength);
    const firstIn = (points: ReadonlySet<Point>, thread: Thread): Point | undefined =>
      [...points].find(
        (point) => point.thread === thread && (thread !== from.thread || this.order.canFollow(from, point)),
      );
    if (!this.order.canFollow(from, to, new Set([...forward, ...fresh]))) {
      return firstIn(forward, from.thread);
    }
    // Of two goroutines from one start, neither is known to be the one that waits.
    if (from === to && strength === 'sure') return undefined;
    const backward = this.awaitingOf(later, fresh, strength);
    for (const [{ point }, awaiting] of [
      [later, forward],
      [earlier, backward],
    ] as const) {
      const waiter = stackOf(point).find(
        (outer) => !lineageOf(from.thread).includes(outer.thread) && this.order.waitsFirst(outer, awaiting),
      );
      if (waiter) return firstIn(awaiting, waiter.thread);
    }
    return undefined;
  }

  private awaitingOf(access: Access, fresh: ReadonlySet<Point>, strength: Strength): Set<Point> {
    const known = remember(this.awaiting, access, () => new Map<string, Set<Point>>());
    const {
      point,
      spot: { region },
    } = access;
    return remember(known, `${strength} ${fresh.size}`, () => {
      const isHandedOn = this.instances.isHandedOn(region);
      const arrivals = isHandedOn ? this.instances.arrivalsOf(region) : [];
      return this.order.pointsAwaiting(
        { point, fresh: new Set([...fresh, ...arrivals]), isHandedOn },
        strength,
      );
    });
  }

  private lockOn(way: Way): Outcome | undefined {
    const outcomes = this.holdsAt(way.earlier).flatMap((hold) =>
      this.holdsAt(way.later).flatMap((other): Outcome[] => {
        if (hold.mode === 'shared' && other.mode === 'shared') return [];
        if (hold.lock.merged !== other.lock.merged) {
          return mayBeOne(hold.lock, other.lock) ? [{ kind: 'doubt', doubt: 'lock' }] : [];
        }
        const { region, merged } = hold.lock;
        if (this.isOtherObject(way, region)) return [];
        const isOne =
          !this.instances.isMany(region) || this.instances.renewalOf(way.from, region) !== undefined;
        const isOwn = isOwnLock(hold.lock, way.earlier.spot) && isOwnLock(other.lock, way.later.spot);
        const isSame = isOwn || (isOne && !merged.steps.includes('any'));
        return [
          hold.isCertain && other.isCertain && isSame
            ? { kind: 'locked', hold }
            : { kind: 'doubt', doubt: 'lock' },
        ];
      }),
    );
    return outcomes.find(({ kind }) => kind === 'locked') ?? outcomes[0];
  }

  private isOneObject({ from, earlier, later }: Way): boolean {
    if (earlier.isGuess || later.isGuess) return false;
    const { region } = earlier.spot;
    if (
      [earlier, later].some(
        ({ candidates }) => candidates.filter((spot) => !isAppended(spot.region)).length > 1,
      )
    ) {
      return false;
    }
    const birth = birthOf(region);
    // What is made after the start gets to the other goroutine by some way that may order the two.
    if (birth && !lineageOf(from.thread).includes(birth.thread)) return false;
    const isMadeLater = birth?.thread === from.thread && !this.order.canFollow(birth, from);
    if (isMadeLater && !this.instances.isHandedOn(region)) return false;
    const isOfThisTurn = region.origin.kind !== 'pointee' && this.instances.renewalOf(from, region);
    return Boolean(isOfThisTurn) || !this.instances.isMany(region);
  }
}

function takesTurns({ frame }: Point): boolean {
  return frame.points.some(({ operation }) => operation?.kind === 'call' && limitsToOne(operation));
}

function waysBetween(a: Access, b: Access): Way[] {
  const ways: Way[] = [];
  const stopsOf = ({ point }: Access): Point[] => [
    point,
    ...lineageOf(point.thread).flatMap(({ start }) => start ?? []),
  ];
  for (const [earlier, later] of [
    [a, b],
    [b, a],
  ] as const) {
    for (const from of stopsOf(earlier).slice(1)) {
      const to = stopsOf(later).find(({ thread }) => thread === from.thread);
      // The arguments of a start are read before it, so only a later turn can meet its goroutine.
      if (to) ways.push({ from, to, earlier, later });
    }
  }
  return ways;
}

/** An index into a window says nothing of which element it is. */
function stepsOf({ steps }: Spot): Step[] {
  return steps.filter((_, depth) => steps[depth - 1] !== 'window');
}

/** A `range` goes over all the elements. */
function sweeps({ operation }: Point): boolean {
  return operation?.kind === 'iterate' && operation.iteration.over !== 'integer';
}

/** The lock is a field of the struct that the memory is in, or is reached from. */
function isOwnLock(lock: Spot, spot: Spot): boolean {
  for (let part: Spot | undefined = spot; part; part = part.parent ?? holderOf(part.region)) {
    if (part === lock.parent) return true;
  }
  return false;
}

/** A pointer from elsewhere may lead to any lock, or to the struct that has one. */
function mayBeOne(a: Spot, b: Spot): boolean {
  return [a, b].some(({ region, step }) => region.origin.kind === 'pointee' && (!step || a.step === b.step));
}

function holderOf({ origin }: Region): Spot | undefined {
  return origin.kind === 'pointee' ? origin.holder : undefined;
}

/** One of them runs under a test that may hold for one goroutine only, or in a literal that a library may never call. */
function isConditional({ from, to, earlier, later }: Way): boolean {
  return [earlier, later].some(({ point }) =>
    stackOf(point).some((outer) => {
      const { frame, block } = outer;
      if (outer.callsBack && outer.gap) return true;
      if (from === to && isSingledOut(frame.fn, block)) return true;
      const tests = guardsOf(frame.fn, block).map((guard) => guard.block);
      return frame.points.some(
        (other) => tests.includes(other.block) && other.syncs.some(({ kind }) => kind === 'observe'),
      );
    }),
  );
}
