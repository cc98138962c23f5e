/** What one goroutine shares, what guards each piece, and what could not be seen. */
import { groupBy } from '../../base/groups';
import { onceInSteps, takeStoring } from '../../base/shared-steps';
import type { Steps } from '../../base/steps';
import type { Call, IrFunction } from '../../ir/ir';
import type { FactCache, Query } from '../cache';
import { outermost } from '../facts';
import { Conflicts, type Outcome } from './conflicts';
import type { Hold } from './held';
import { birthOf } from './instances';
import { type Region, regionsOf, spotsReachedFrom } from './memory';
import { type Access, type Gap, type Point, spotsUsedAt } from './program';
import type { Walker } from './walker';
import { walk } from './walk';

/** An access by the goroutine to memory that is not its own. */
export interface SharedUse {
  readonly access: Access;
  readonly holds: readonly Hold[];
  /** The worst that it meets. Without a rival, no other access that is seen conflicts with it. */
  readonly outcome: Outcome;
  readonly rival: { readonly access: Access; readonly holds: readonly Hold[] } | undefined;
  /** Code that is not seen can reach the memory. */
  readonly isExposed: boolean;
  /** The goroutine makes the memory, or gets it from a call that is not followed. */
  readonly isMadeInside: boolean;
}

export interface Sharing {
  readonly walker: Walker;
  readonly uses: readonly SharedUse[];
  /** The code that is not followed, and that the goroutine runs or that is given what it uses. */
  readonly gaps: readonly { readonly point: Point; readonly gap: Gap }[];
  /** False where a bound stopped the search. */
  readonly isComplete: boolean;
}

const MAX_OUTER_CHARACTERS = 4000;
const SEVERITY: readonly Outcome['kind'][] = [
  'apart',
  'ordered',
  'split',
  'atomic',
  'locked',
  'doubt',
  'race',
];

/** The last search, until the next edit. It holds much, and a mouse rests on one `go` at a time. */
const lastSearchQuery: Query<FactCache, { start?: Call; steps?: () => Steps<Sharing | undefined> }> = {
  volatile: true,
  compute: () => ({}),
};

/** `start` is a `go` statement of the function, or a call that starts its argument as one. */
export function sharingOf(cache: FactCache, fn: IrFunction, start: Call): Sharing | undefined {
  const last = cache.get(lastSearchQuery, cache);
  if (last.start !== start || !last.steps) {
    last.start = start;
    last.steps = onceInSteps(() => findSharing(cache, fn, start));
  }
  return takeStoring(last.steps());
}

function* findSharing(cache: FactCache, fn: IrFunction, start: Call): Steps<Sharing | undefined> {
  const root = outermost(fn);
  const { start: from, end } = root.home.declaration;
  // How often a func literal runs, and beside what, is seen only from the function around it.
  for (const candidate of new Set(end - from <= MAX_OUTER_CHARACTERS ? [root, fn] : [fn])) {
    const walker = yield* walk(cache, candidate, start);
    if (walker.threads.some((thread) => thread.start?.operation === start)) return yield* sharingIn(walker);
  }
  return undefined;
}

function* sharingIn(walker: Walker): Steps<Sharing> {
  const conflicts = new Conflicts(walker);
  const exposed = exposedRegionsOf(walker, conflicts);
  const given = regionsOf(spotsReachedFrom(walker.threads.flatMap(({ operands }) => operands)));
  const allAccesses = walker.points.flatMap(({ accesses }) => accesses);
  const byRegion = groupBy(allAccesses, ({ spot }) => spot.region);

  const uses: SharedUse[] = [];
  for (const [region, accesses] of byRegion) {
    const isAssigned = accesses.some(({ writes, point }) => writes && point.operation?.kind === 'assign');
    if (isLibraryState(region) && !isAssigned) continue;
    const isExposed = region.isForeign || exposed.has(region);
    const isMadeInside = walker.isInside(birthOf(region));
    const isPrivate = isMadeInside && !given.has(region);
    for (const access of accesses.filter(({ point }) => walker.isInside(point))) {
      yield;
      const others = accesses.filter(({ point }) => !isPrivate || point.thread !== access.point.thread);
      const worst = worstOf(conflicts, access, others);
      if (isMadeInside && !isExposed && !worst.rival) continue;
      uses.push({ access, holds: conflicts.holdsAt(access), isExposed, isMadeInside, ...worst });
    }
  }
  const gaps = gapsOf(walker, regionsOf(uses.map(({ access }) => access.spot)), given);
  return { walker, uses, gaps, isComplete: !walker.hasChanged && !conflicts.isSpent };
}

function worstOf(
  conflicts: Conflicts,
  access: Access,
  others: readonly Access[],
): Pick<SharedUse, 'outcome' | 'rival'> {
  let worst: Pick<SharedUse, 'outcome' | 'rival'> = { outcome: { kind: 'apart' }, rival: undefined };
  // The simplest race to tell is that of an access with itself.
  for (const other of others.toSorted((a, b) => Number(b === access) - Number(a === access))) {
    if (worst.outcome.kind === 'race' || conflicts.isSpent) break;
    if (!(access.writes || other.writes) || !access.spot.overlaps(other.spot)) continue;
    const outcome = conflicts.outcomeOf(access, other);
    if (severityOf(outcome) > severityOf(worst.outcome)) {
      worst = { outcome, rival: { access: other, holds: conflicts.holdsAt(other) } };
    }
  }
  return worst;
}

/** Those in the goroutine come first. */
function gapsOf(walker: Walker, used: ReadonlySet<Region>, given: ReadonlySet<Region>): Sharing['gaps'] {
  const isShared = (region: Region): boolean =>
    !isLibraryState(region) && (given.has(region) || !walker.isInside(birthOf(region)));
  const isUsed = (region: Region): boolean => used.has(region) && !region.isForeign;
  const gaps = walker.points.flatMap((point) => {
    const { gap } = point;
    if (!gap) return [];
    const isInside = walker.isInside(point);
    const matters =
      (isInside && !gap.isStandard) ||
      spotsReachedFrom(gap.given).some(({ region }) => (isInside ? isShared(region) : isUsed(region)));
    return matters ? [{ point, gap }] : [];
  });
  return gaps.sort((a, b) => Number(walker.isInside(b.point)) - Number(walker.isInside(a.point)));
}

export function severityOf(outcome: Outcome): number {
  const isSlight = outcome.kind === 'doubt' && outcome.doubt === 'duplicate';
  return SEVERITY.indexOf(outcome.kind) * 2 - Number(isSlight);
}

/** What is stored in memory from elsewhere, or is returned while the goroutine may still run. */
function exposedRegionsOf(walker: Walker, { order }: Conflicts): Set<Region> {
  const { root, points, outerVariables } = walker;
  const foreign = points.flatMap(spotsUsedAt).filter(({ region }) => region.isForeign);
  const exposed = regionsOf(spotsReachedFrom([...outerVariables.values(), ...foreign]));
  const results = root.fn.results.flatMap((result) => root.variables.get(result) ?? []);
  const returned = regionsOf(spotsReachedFrom(results));
  const exit = root.points.at(-1);
  for (const { point, spot } of points
    .filter((each) => walker.isInside(each))
    .flatMap(({ accesses }) => accesses)) {
    if (!exit || !returned.has(spot.region) || exposed.has(spot.region)) continue;
    const awaiting = order.pointsAwaiting({ point, fresh: new Set(), isHandedOn: false }, 'sure');
    if (!order.isBehind(exit, point, awaiting)) exposed.add(spot.region);
  }
  return exposed;
}

/** Such as `os.Stdout` and `io.EOF`. */
function isLibraryState({ origin }: Region): boolean {
  if (origin.kind === 'pointee') return isLibraryState(origin.holder.region);
  return (
    origin.kind === 'variable' &&
    origin.variable.role === 'global' &&
    origin.variable.home?.pkg.origin === 'standard'
  );
}
