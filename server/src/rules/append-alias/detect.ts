/** Appends that write over elements which something else still needs. */
import { remember } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import { lastUseOf } from '../../flow/event-index';
import type { AppendEvent, FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { hasWitness } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { outlasts, retentionsOf } from '../../flow/retention';
import { type EventTest, findUpTo, liesBetween, reaches } from '../../flow/timeline';
import { isInvariant } from '../../flow/variation';
import { sameValue } from '../../ir/same';
import { contains } from '../../syntax/walk';
import { handedOut, keptInRecursion } from './across-calls';
import { keptAndPopped } from './backtracking';
import {
  addedBy,
  type AppendOverwrite,
  baseCellOf,
  changes,
  comesFrom,
  isStoredBack,
  mayWriteInPlace,
  sitesFrom,
  usesSlice,
} from './bases';
import { overSliceOfCaller } from './callers';
import { besideOtherGoroutine } from './concurrent';
import { overSecondHalf } from './halves';
import { keptElsewhere } from './keepers';
import { overRestOfSlice } from './window';

/** Each pair of appends costs a search of the function, so an append is compared only with the nearest. */
const MAX_FORKS = 8;

export function appendOverwritesOf(cache: FactCache, facts: Facts): AppendOverwrite[] {
  const appends = facts.byKind.append.filter((append) => mayWriteInPlace(cache, facts, append));
  const bases = new Map(appends.map((append) => [append, baseCellOf(facts, append)]));
  const forks = new Map<Cell | undefined, AppendEvent[]>();
  for (const [append, base] of bases) {
    if (!isStoredBack(facts, append, base)) remember(forks, base, () => []).push(append);
  }
  return appends.flatMap((append) => {
    const base = bases.get(append);
    const earlier = nearest(forks.get(base) ?? [], append);
    const overwrite =
      overRestOfSlice(cache, facts, append, base) ??
      overSecondHalf(cache, facts, append, base) ??
      overSliceOfCaller(cache, facts, append) ??
      (base &&
        (firstOf(earlier, (fork) => overEarlierResult(cache, facts, fork, append, base)) ??
          keptBesideBase(cache, facts, append, base) ??
          keptInRecursion(facts, append, base) ??
          keptAndPopped(cache, facts, append, base) ??
          handedOut(cache, facts, append, base) ??
          keptElsewhere(cache, facts, append) ??
          besideOtherGoroutine(cache, facts, append)));
    return overwrite ?? [];
  });
}

/** Those before it, and those after it, which a loop can bring before it. */
function nearest(forks: readonly AppendEvent[], append: AppendEvent): readonly AppendEvent[] {
  const position = forks.findLastIndex(({ index }) => index <= append.index);
  return forks.slice(Math.max(0, position - MAX_FORKS), position + MAX_FORKS + 1);
}

function overEarlierResult(
  cache: FactCache,
  facts: Facts,
  earlier: AppendEvent,
  append: AppendEvent,
  base: Cell,
): AppendOverwrite | undefined {
  const rebases: EventTest = (event) => changes(event, base) || renews(event, base.object);
  if (!reaches(facts, earlier, append, rebases) || addsTheSame(facts, earlier, append)) return undefined;
  const route = [{ at: earlier }, { at: append, avoiding: rebases }];
  const isResult = comesFrom(facts, earlier);
  if (earlier === append) {
    const [retention] = retentionsOf(cache, facts, {
      isReference: isResult,
      overwrites: [append],
      renews: rebases,
    });
    return retention && hasWitness(cache, facts, route)
      ? { kind: 'kept in loop', append, use: retention.keep.node }
      : undefined;
  }
  const isOnlyEarlier: AtomTest = (atom) =>
    isResult(atom) && atom.kind === 'ref' && atom.site !== append.value;
  const use =
    usedAfter(facts, earlier, append, isOnlyEarlier) ??
    keepsCarrying(facts, isOnlyEarlier).find((keep) => keep.collects && outlasts(facts, keep, append));
  const isShown = use && hasWitness(cache, facts, use.kind === 'keep' ? route : [...route, { at: use }]);
  return isShown ? { kind: 'earlier result', append, earlier, use: use.node } : undefined;
}

/** Then the slot is overwritten with what it holds already. */
function addsTheSame(facts: Facts, earlier: AppendEvent, later: AppendEvent): boolean {
  const [first, second] = [earlier, later].map(addedBy);
  const { loop } = later.at.block;
  if (!first || !second) return false;
  if ([earlier, later].every(({ value }) => value.spread?.kind === 'make')) return true;
  if (earlier === later) return loop !== undefined && first.every((added) => isInvariant(facts, added, loop));
  const reads = eventsOfOperation(facts, earlier)
    .filter((event) => event.kind === 'read')
    .filter(({ node }) => first.some((added) => contains(added.node, node)));
  const changesOperand: EventTest = (event) =>
    event.kind === 'write' && event.how !== 'extend' && reads.some(({ cell }) => cell.overlaps(event.cell));
  const isAlike = first.every((added, index) => !second[index] || sameValue(added, second[index]));
  return isAlike && !liesBetween(facts, earlier, later, changesOperand);
}

/** A variable that holds the earlier result counts only while no path has given it another value. */
function usedAfter(
  facts: Facts,
  earlier: AppendEvent,
  append: AppendEvent,
  isResult: AtomTest,
): FlowEvent | undefined {
  const holder = firstOf(eventsOfOperation(facts, earlier), (event) =>
    event.kind === 'write' && event.store ? event.cell : undefined,
  );
  const replaces: EventTest = (event) =>
    event.kind === 'write' &&
    event.cell === holder &&
    event.how === 'set' &&
    event.at.operation !== earlier.at.operation;
  if (!reaches(facts, earlier, append, replaces)) return undefined;
  return findUpTo(
    facts,
    append,
    lastUseOf(facts, sitesFrom(facts, earlier)),
    (event) => usesSlice(facts, event, isResult),
    (event) => event === earlier || replaces(event),
  );
}

/** An inner loop extends each slice of a collection and adds the result to it, and an outer loop does so again. */
function keptBesideBase(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell,
): AppendOverwrite | undefined {
  const loop = base.parent ? undefined : base.object.local?.loop;
  if (loop?.node.kind !== 'RangeStmt' || !loop.parent) return undefined;
  const { subject } = loop.node;
  const collection = facts.byKind.read.find(({ node }) => node === subject)?.cell;
  const keep = keepsCarrying(facts, comesFrom(facts, append)).find((event) =>
    eventsOfOperation(facts, event).some(
      (write) => write.kind === 'write' && write.how === 'grow' && write.cell === collection,
    ),
  );
  return keep &&
    !isStoredBack(facts, append, base) &&
    hasWitness(cache, facts, [{ at: keep }, { at: append }])
    ? { kind: 'kept in loop', append, use: keep.node }
    : undefined;
}
