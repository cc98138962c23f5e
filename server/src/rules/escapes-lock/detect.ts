/** Maps and slices that are taken from under a lock, while other functions go on changing them in place. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { docOf } from '../../flow/docs';
import type { ReadEvent } from '../../flow/events';
import { lockCallsOf, locksHeldAt, releasesOf } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { variableOf } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { ANY_ELEMENT } from '../../flow/provenance/access';
import { type Origin, originsOf, type Question } from '../../flow/provenance/origins';
import { type EventTest, findAfter } from '../../flow/timeline';
import { fieldOfCell, pointeeType } from '../../flow/typing';
import { rootOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { isExported, namedTypeName } from '../../types/names';
import { coreType } from '../../types/shape';
import type { CodeLocation } from '../shared/writes-through';
import { changeInPlace, type Container, containerOf } from './changes';
import { type Exit, returnsOf, unlockedUsesOf } from './exits';

export interface Escape {
  readonly exit: Exit;
  readonly origin: Origin;
  /** Where it is read out of the shared memory. */
  readonly taking: Question;
  readonly container: Container;
  /** The lock's field, where the function does not take it at all. */
  readonly untaken: Variable | undefined;
  readonly isTakenUnderLock: boolean;
  readonly change: CodeLocation;
}

const MUTEXES = ['sync.Mutex', 'sync.RWMutex'];

export function escapesOf(cache: FactCache, facts: Facts): Escape[] {
  const takesLock = lockCallsOf(facts).some(({ takes }) => takes);
  const untaken = takesLock ? [] : locksOfGetter(cache, facts);
  if (!takesLock && untaken.length === 0) return [];
  const escapes = new Map<unknown, Escape>();
  for (const exit of [...unlockedUsesOf(facts), ...returnsOf(facts)]) {
    for (const origin of originsOf(exit.question)) {
      const escape = escapeOf(cache, facts, exit, origin, untaken);
      if (escape && !escapes.has(escape.taking.value)) escapes.set(escape.taking.value, escape);
    }
  }
  return [...escapes.values()];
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
  const container = containerOf(origin);
  const taking = origin.reads.findLast(readsSharedMemory);
  const read = taking && readOf(facts, taking);
  if (!container || !read || isGivenUp(facts, read, origin, container)) return undefined;
  const held = locksHeldAt(facts, read);
  // A field that is returned past the unlock is as exposed as one that is returned before it.
  const taken =
    held.length > 0 || exit.kind === 'use'
      ? held
      : lockCallsOf(facts).filter(({ takes, event }) => takes && event.index < read.index);
  // A function that returns with the lock still held leaves it to its caller.
  if (exit.kind === 'return' && taken.some((lock) => releasesOf(facts, lock).length === 0)) return undefined;
  const locks = [...untaken, ...taken.flatMap(({ variable }) => variable ?? [])];
  const change = firstOf(locks, (lock) => {
    const found = changeInPlace(cache, facts.fn, container, lock);
    return found && { found, lock };
  });
  if (!change || !hasWitness(cache, facts, [{ at: read }, { at: exit.event }])) return undefined;
  return {
    exit,
    origin,
    taking,
    container,
    untaken: untaken.includes(change.lock) ? change.lock : undefined,
    isTakenUnderLock: held.length > 0,
    change: change.found,
  };
}

function readsSharedMemory({ value }: Question): boolean {
  return value.kind === 'load' && rootOf(value.place).kind !== 'local';
}

function readOf({ byKind }: Facts, { value }: Question): ReadEvent | undefined {
  return byKind.read.find(({ place }) => value.kind === 'load' && place === value.place);
}

/** The function goes on to put something else there, or to remove the entry, so what it took is now its own. */
function isGivenUp(facts: Facts, read: ReadEvent, { steps }: Origin, { holder }: Container): boolean {
  const fields = [holder, ...steps.flatMap(({ field }) => field ?? [])];
  const isOnTheWay = (variable: Variable | undefined): boolean =>
    variable !== undefined && fields.includes(variable);
  const replaces: EventTest = (event) => {
    if (event.kind !== 'write' || event.how === 'grow' || event.how === 'extend') return false;
    const { cell, place, store } = event;
    // `s = s[:0]` keeps the array.
    if (store?.value.kind === 'slice' && event.how === 'update' && !store.value.low && !store.value.max) {
      return false;
    }
    const { origin } = cell.object;
    if (isOnTheWay(place ? variableOf(place) : fieldOfCell(cell))) return true;
    if (origin.kind === 'global') return isOnTheWay(origin.variable);
    if (origin.kind !== 'pointee') return false;
    const isWhole = !cell.parent && cell.contains(read.cell);
    const owner = origin.holder.object.origin;
    const isEntry = isOnTheWay(owner.kind === 'global' ? owner.variable : fieldOfCell(origin.holder));
    return isWhole || (isEntry && steps.includes(ANY_ELEMENT));
  };
  return findAfter(facts, read, replaces) !== undefined;
}
