/** Appends that write over elements which something else still needs. */
import { remember } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import { lastUseOf } from '../../flow/event-index';
import type { AppendEvent, FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { outlasts, retentionsOf } from '../../flow/retention';
import { type EventTest, findUpTo, reaches } from '../../flow/timeline';
import { handedOut, keptInRecursion } from './across-calls';
import {
  type AppendOverwrite,
  baseCellOf,
  changes,
  comesFrom,
  isStoredBack,
  mayWriteInPlace,
  sitesFrom,
  usesSlice,
} from './bases';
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
      overRestOfSlice(facts, append, base) ??
      (base &&
        (firstOf(earlier, (fork) => overEarlierResult(facts, fork, append, base)) ??
          keptBesideBase(facts, append, base) ??
          keptInRecursion(cache, facts, append, base) ??
          handedOut(cache, facts, append, base)));
    return overwrite ?? [];
  });
}

/** Those before it, and those after it, which a loop can bring before it. */
function nearest(forks: readonly AppendEvent[], append: AppendEvent): readonly AppendEvent[] {
  const position = forks.findLastIndex(({ index }) => index <= append.index);
  return forks.slice(Math.max(0, position - MAX_FORKS), position + MAX_FORKS + 1);
}

function overEarlierResult(
  facts: Facts,
  earlier: AppendEvent,
  append: AppendEvent,
  base: Cell,
): AppendOverwrite | undefined {
  if (!reaches(facts, earlier, append, (event) => changes(event, base))) return undefined;
  const isResult = comesFrom(facts, earlier);
  if (earlier === append) {
    const [retention] = retentionsOf(facts, isResult, [append]).filter(({ keep }) =>
      reaches(facts, keep, append, (event) => changes(event, base)),
    );
    return retention && { kind: 'kept in loop', append, use: retention.keep.node };
  }
  const isOnlyEarlier: AtomTest = (atom) =>
    isResult(atom) && atom.kind === 'ref' && atom.site !== append.value;
  const use =
    usedAfter(facts, earlier, append, isOnlyEarlier) ??
    keepsCarrying(facts, isOnlyEarlier).find((keep) => keep.collects && outlasts(facts, keep, append));
  return use && { kind: 'earlier result', append, earlier, use: use.node };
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
function keptBesideBase(facts: Facts, append: AppendEvent, base: Cell): AppendOverwrite | undefined {
  const loop = base.parent ? undefined : base.object.local?.loop;
  if (loop?.node.kind !== 'RangeStmt' || !loop.parent) return undefined;
  const { subject } = loop.node;
  const collection = facts.byKind.read.find(({ node }) => node === subject)?.cell;
  const keep = keepsCarrying(facts, comesFrom(facts, append)).find((event) =>
    eventsOfOperation(facts, event).some(
      (write) => write.kind === 'write' && write.how === 'grow' && write.cell === collection,
    ),
  );
  return keep && !isStoredBack(facts, append, base)
    ? { kind: 'kept in loop', append, use: keep.node }
    : undefined;
}
