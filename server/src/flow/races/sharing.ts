/** What one goroutine shares, what guards each piece, and what could not be seen. */
import { remember } from '../../base/memo';
import type { Call, IrFunction } from '../../ir/ir';
import type { FactCache } from '../cache';
import { Conflicts, type Outcome } from './conflicts';
import type { Hold } from './held';
import { birthOf } from './instances';
import { type Region, type Spot, spotsReachedFrom } from './memory';
import { type Access, type Gap, lineageOf, type Point, type Thread } from './program';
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
  readonly thread: Thread;
  readonly uses: readonly SharedUse[];
  /** The code that is not followed, and that the goroutine runs or that is given what it uses. */
  readonly gaps: readonly { readonly point: Point; readonly gap: Gap }[];
  /** False where a bound stopped the search. */
  readonly isComplete: boolean;
}

const MAX_PAIRS = 1500;
const MAX_STEPS = 150_000;
const SEVERITY: readonly Outcome['kind'][] = [
  'apart',
  'ordered',
  'split',
  'atomic',
  'locked',
  'doubt',
  'race',
];

/** `start` is a `go` statement of the function, or a call that starts its argument as one. */
export function sharingOf(cache: FactCache, fn: IrFunction, start: Call): Sharing | undefined {
  const walker = walk(cache, fn, start);
  const thread = walker.root.points.find(({ operation }) => operation === start)?.started;
  if (!thread) return undefined;
  const isInside = (point: Point | undefined): boolean =>
    point !== undefined && lineageOf(point.thread).includes(thread);
  const conflicts = new Conflicts(walker);
  const exposed = exposedRegionsOf(walker, thread, conflicts);
  const byRegion = new Map<Region, Access[]>();
  for (const access of walker.points.flatMap(({ accesses }) => accesses)) {
    remember(byRegion, access.spot.region, () => []).push(access);
  }

  const given = new Set(
    spotsReachedFrom(walker.threads.flatMap(({ operands }) => operands)).map(({ region }) => region),
  );
  let pairs = 0;
  const isSpent = (): boolean => pairs > MAX_PAIRS || conflicts.order.steps > MAX_STEPS;
  const uses: SharedUse[] = [];
  for (const [region, accesses] of byRegion) {
    const isExposed = region.isForeign || exposed.has(region);
    const isMadeInside = isInside(birthOf(region));
    const isOwn = isMadeInside && !isExposed;
    for (const access of isLibraryState(region) ? [] : accesses.filter(({ point }) => isInside(point))) {
      let worst: Pick<SharedUse, 'outcome' | 'rival'> = { outcome: { kind: 'apart' }, rival: undefined };
      for (const other of [access, ...accesses]) {
        const clashes = (access.writes || other.writes) && access.spot.overlaps(other.spot);
        if (!clashes || worst.outcome.kind === 'race') continue;
        if (isMadeInside && other.point.thread === access.point.thread && !given.has(region)) continue;
        pairs++;
        if (isSpent()) break;
        const outcome = conflicts.outcomeOf(access, other);
        if (severityOf(outcome) > severityOf(worst.outcome)) {
          worst = { outcome, rival: { access: other, holds: conflicts.holdsAt(other) } };
        }
      }
      if (!isOwn || worst.rival) {
        uses.push({ access, holds: conflicts.holdsAt(access), isExposed, isMadeInside, ...worst });
      }
    }
  }

  const used = new Set(uses.map(({ access }) => access.spot.region));
  const gaps = walker.points.flatMap((point) => {
    const { gap } = point;
    if (!gap) return [];
    if (isInside(point) && !gap.isStandard) return [{ point, gap }];
    const reached = spotsReachedFrom(gap.given).map(({ region }) => region);
    const isShared = (region: Region): boolean =>
      isInside(point)
        ? !isInside(birthOf(region)) && !isLibraryState(region)
        : used.has(region) && !region.isForeign;
    return reached.some(isShared) ? [{ point, gap }] : [];
  });
  gaps.sort((a, b) => Number(isInside(b.point)) - Number(isInside(a.point)));
  return { walker, thread, uses, gaps, isComplete: !walker.hasChanged && !isSpent() };
}

export function severityOf(outcome: Outcome): number {
  const isSlight = outcome.kind === 'doubt' && outcome.doubt === 'duplicate';
  return SEVERITY.indexOf(outcome.kind) * 2 - Number(isSlight);
}

/** What is stored in memory from elsewhere, or is returned while the goroutine may still run. */
function exposedRegionsOf(
  { root, points, outerVariables }: Walker,
  thread: Thread,
  { order }: Conflicts,
): Set<Region> {
  const touched = points.flatMap(({ accesses, syncs }) => [
    ...accesses.map(({ spot }) => spot),
    ...syncs.flatMap(({ spots }) => spots),
  ]);
  const holders: Spot[] = [
    ...outerVariables.values(),
    ...new Set(touched.filter(({ region }) => region.isForeign)),
  ];
  const [exit, run] = [root.points.at(-1), thread.points[0]];
  const results = root.fn.results.flatMap((result) => root.variables.get(result) ?? []);
  const exposed = new Set(spotsReachedFrom(holders).map(({ region }) => region));
  const accesses = points
    .filter((point) => lineageOf(point.thread).includes(thread))
    .flatMap((point) => point.accesses);
  for (const { region } of spotsReachedFrom(results)) {
    const outlasts = ({ point, spot }: Access): boolean =>
      spot.region === region &&
      !(
        exit &&
        run &&
        order.isBehind(
          exit,
          point,
          order.pointsAwaiting({ point, fresh: new Set(), isHandedOn: false }, 'sure'),
        )
      );
    if (accesses.some(outlasts)) exposed.add(region);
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
