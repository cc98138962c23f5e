/** Maps and slices that are taken from under a lock, while other functions go on changing them in place. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { docOf } from '../../flow/docs';
import type { FlowEvent } from '../../flow/events';
import { lockCallsOf, locksHeldAt, releasesOf } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { variableOf } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { ANY_ELEMENT } from '../../flow/provenance/access';
import { type Origin, originsOf, type Question } from '../../flow/provenance/origins';
import { originsInCallee } from '../../flow/provenance/results';
import { type EventTest, findAfter } from '../../flow/timeline';
import { fieldOfCell, pointeeType } from '../../flow/typing';
import { waitsAfter } from '../../flow/waiting';
import { integerOf } from '../../ir/same';
import { rootOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { isExported, namedTypeName } from '../../types/names';
import { coreType } from '../../types/shape';
import type { CodeLocation } from '../shared/writes-through';
import { changeInPlace, type Container, containerOf, isAlwaysChangedUnder } from './changes';
import { type Exit, returnsOf, sendsOf, unlockedUsesOf } from './exits';

export interface Escape {
  readonly exit: Exit;
  /** Where it is read out of the shared memory. */
  readonly taking: Question;
  readonly container: Container;
  /** The lock's field, where the function does not take it at all. */
  readonly untaken: Variable | undefined;
  readonly isTakenUnderLock: boolean;
  readonly change: CodeLocation;
}

interface Source {
  readonly origin: Origin;
  readonly taking: Question;
  readonly read: FlowEvent;
}

const TOLD_OF_SHARING = /must not (be )?(mutat|modif)|concurrency issues|\bnot\b[^.]*\bsafe\b|\bunsafe\b/i;
const MUTEXES = ['sync.Mutex', 'sync.RWMutex'];

export function escapesOf(cache: FactCache, facts: Facts): Escape[] {
  const takesLock = lockCallsOf(facts).some(({ takes }) => takes);
  const untaken = takesLock ? [] : locksOfGetter(cache, facts);
  if (!takesLock && untaken.length === 0) return [];
  const { func } = facts.fn;
  const returns = func && TOLD_OF_SHARING.test(docOf(cache, func)) ? [] : returnsOf(facts);
  const escapes = new Map<unknown, Escape>();
  for (const exit of [...unlockedUsesOf(facts), ...unawaitedSendsOf(facts), ...returns]) {
    for (const origin of originsOf(exit.question)) {
      const escape = escapeOf(cache, facts, exit, origin, untaken);
      if (escape && !escapes.has(escape.taking.value)) escapes.set(escape.taking.value, escape);
    }
  }
  return [...escapes.values()];
}

/** A function that waits for the other goroutine may hold the lock for it. */
function unawaitedSendsOf(facts: Facts): Exit[] {
  return sendsOf(facts).filter(({ event }) => !findAfter(facts, event, waitsAfter(event)));
}

/** The private locks of an exported method that only returns something. No caller outside can hold them for it. */
function locksOfGetter(cache: FactCache, { fn, byKind }: Facts): Variable[] {
  const { func } = fn;
  if (!func?.receiver || fn.results.length === 0 || byKind.call.length > 0 || !isExported(func.name)) {
    return [];
  }
  const shape = coreType(pointeeType(func.receiver.type));
  const fields = shape.kind === 'struct' ? shape.fields : [];
  const locks = fields.filter(
    ({ name, type }) => !isExported(name) && MUTEXES.includes(namedTypeName(type) ?? ''),
  );
  const isWarnedOf =
    locks.length > 0 && /lock|mutex|safe|concurren/i.test(`${func.name} ${docOf(cache, func)}`);
  return isWarnedOf ? [] : locks.map((lock) => lock.origin ?? lock);
}

function escapeOf(
  cache: FactCache,
  facts: Facts,
  exit: Exit,
  origin: Origin,
  untaken: readonly Variable[],
): Escape | undefined {
  const source = sourceOf(cache, facts, origin);
  const container = source && containerOf(source.origin);
  if (!source || !container || isGivenUp(facts, source.read, source.origin, container)) return undefined;
  const { taking, read } = source;
  const held = locksHeldAt(facts, read);
  // A field that is returned past the unlock is as exposed as one that is returned before it.
  const taken =
    held.length > 0 || exit.kind !== 'return'
      ? held
      : lockCallsOf(facts).filter(({ takes, event }) => takes && event.index < read.index);
  // A function that returns with the lock still held leaves it to its caller.
  if (exit.kind === 'return' && taken.some((lock) => releasesOf(facts, lock).length === 0)) return undefined;
  const locks = [...untaken, ...taken.flatMap(({ variable }) => variable ?? [])];
  const change = firstOf(locks, (lock) => {
    const found = changeInPlace(cache, facts.fn, container, lock);
    // A lock that the getter does not take may be meant for other fields.
    const isGuard = found && (!untaken.includes(lock) || isAlwaysChangedUnder(cache, container, lock));
    return isGuard ? { found, lock } : undefined;
  });
  if (!change || !hasWitness(cache, facts, [{ at: read }, { at: exit.event }])) return undefined;
  return {
    exit,
    taking,
    container,
    untaken: untaken.includes(change.lock) ? change.lock : undefined,
    isTakenUnderLock: held.length > 0,
    change: change.found,
  };
}

/** The function reads it out of shared memory itself, or calls a helper that expects the lock to be held. */
function sourceOf(cache: FactCache, facts: Facts, origin: Origin): Source | undefined {
  const { root, reads } = origin;
  if (root.kind === 'result') {
    const [taking] = reads;
    const read = facts.byKind.call.find(({ call }) => call === root.call);
    const isLocked = read !== undefined && locksHeldAt(facts, read).length > 0;
    const [inner] = isLocked && origin.steps.length === 0 ? originsInCallee(cache, origin) : [];
    return taking && read && inner && { origin: inner, taking, read };
  }
  const taking = reads.findLast(({ value }) => value.kind === 'load' && rootOf(value.place).kind !== 'local');
  const place = taking?.value.kind === 'load' ? taking.value.place : undefined;
  const read = place && facts.byKind.read.find((event) => event.place === place);
  return taking && read && { origin, taking, read };
}

/** The function goes on to put something else there, or to remove the entry, so what it took is now its own. */
function isGivenUp(facts: Facts, read: FlowEvent, { steps }: Origin, { holder }: Container): boolean {
  const fields = [holder, ...steps.flatMap(({ field }) => field ?? [])];
  const isOnTheWay = (variable: Variable | undefined): boolean =>
    variable !== undefined && fields.includes(variable);
  const replaces: EventTest = (event) => {
    if (event.kind !== 'write' || event.how === 'grow' || event.how === 'extend') return false;
    const { cell, place, store } = event;
    // `s = s[:0]` keeps the array.
    const cut = store?.value.kind === 'slice' && event.how === 'update' ? store.value : undefined;
    if (cut && integerOf(cut.high) === 0 && !cut.max) return false;
    const { origin } = cell.object;
    if (isOnTheWay(place ? variableOf(place) : fieldOfCell(cell))) return true;
    if (origin.kind === 'global') return isOnTheWay(origin.variable);
    if (origin.kind !== 'pointee') return false;
    const isWhole = !cell.parent && read.kind === 'read' && cell.contains(read.cell);
    const owner = origin.holder.object.origin;
    const isEntry = isOnTheWay(owner.kind === 'global' ? owner.variable : fieldOfCell(origin.holder));
    return isWhole || (isEntry && steps.includes(ANY_ELEMENT));
  };
  return findAfter(facts, read, replaces) !== undefined;
}
