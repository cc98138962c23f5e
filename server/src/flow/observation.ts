/** Whether anything can see what a write put in a variable. */
import { guardsOf } from '../ir/guards';
import { nilTestOf } from '../ir/nil-test';
import { samePlace } from '../ir/same';
import { isUsed } from '../ir/temporaries';
import { kindOf } from '../types/shape';
import { refersTo } from './carrying';
import { copyMadeBy, setsWhole } from './copies';
import { keepsOf, lastUseOf } from './event-index';
import type { FlowEvent, ReadEvent, WriteEvent } from './events';
import type { Facts } from './interpret/analyse';
import { type Cell, isAllocation } from './memory/cell';
import { allAtoms } from './memory/contents';
import { eventsOfOperation, onlyWrites } from './operation-effects';
import { allAfter, type EventTest, findUpTo } from './timeline';

/** Without these, each write in a run such as `b = append(b, …)` would follow all the rest. */
const verdicts = new WeakMap<WriteEvent, boolean>();

/** A read does not count if it only feeds other writes that nothing sees. It is quickest from last to first. */
export function isObserved(facts: Facts, write: WriteEvent): boolean {
  const pending = new Set<WriteEvent>();
  const verdict = reachesObserver(facts, write, pending);
  for (const settled of verdict ? [write] : pending) verdicts.set(settled, verdict);
  return verdict;
}

/** `pending` are the writes that are being asked about, or have led to nothing. */
function reachesObserver(facts: Facts, write: WriteEvent, pending: Set<WriteEvent>): boolean {
  const known = verdicts.get(write);
  if (known !== undefined) return known;
  if (pending.has(write)) return false;
  pending.add(write);
  const { cell } = write;
  if (mayRunAgain(facts, write) && eventsOfOperation(facts, write).some((event) => readsFrom(event, cell))) {
    return true;
  }
  const endsCopy = endOfCopy(facts, write);
  const observes: EventTest = (event) => {
    if (verdictFrom(event, write) === true && !endsCopy(event)) return true;
    if (!readsFrom(event, cell) && !passesOn(event, cell)) return false;
    return !fillsReplacement(facts, event, write) && !feedsUnseenWrites(facts, event, cell, pending);
  };
  const ends: EventTest = (event) => verdictFrom(event, write) === false || endsCopy(event);
  return findUpTo(facts, write, lastUseOf(facts, [cell.object]), observes, ends) !== undefined;
}

/** A closure that is handed to a callee, or that calls a func value, may be called again and read what it wrote. */
function mayRunAgain(facts: Facts, write: WriteEvent): boolean {
  const { cause } = write.at;
  if (!cause?.closure) return false;
  const callsFuncValue = eventsOfOperation(facts, write).some(
    (event) => event.kind === 'signal' && event.signal === 'invoke',
  );
  return callsFuncValue || cause.call?.callee.kind !== 'indirect';
}

/** From a later store to the same cell on, the search is the one that has been made for that store. */
function verdictFrom(later: FlowEvent, write: WriteEvent): boolean | undefined {
  if (later.kind !== 'write' || later.cell !== write.cell || !isPlainStore(later) || !isPlainStore(write)) {
    return undefined;
  }
  return verdicts.get(later);
}

function isPlainStore({ store }: WriteEvent): boolean {
  return store !== undefined && !isAllocation(store.value);
}

/** The reads of a cell that follow a write, while the variable is still the same copy. */
export function readsAfter(facts: Facts, write: WriteEvent, cell: Cell): ReadEvent[] {
  const reads = allAfter(facts, write, (event) => readsFrom(event, cell), endOfCopy(facts, write));
  return reads.filter((event) => event.kind === 'read');
}

export function readsFrom(event: FlowEvent, cell: Cell): boolean {
  return event.kind === 'read' && event.use !== 'feed' && event.cell.overlaps(cell);
}

/** What a callee happens not to read today is still its to read. */
export function passesOn(event: FlowEvent, cell: Cell): boolean {
  return event.kind === 'call' && event.args.some((arg) => allAtoms(arg).some(refersTo(cell)));
}

function feedsUnseenWrites(facts: Facts, read: FlowEvent, cell: Cell, pending: Set<WriteEvent>): boolean {
  if (!onlyWrites(facts, read, cell.object.root)) return false;
  const writes = eventsOfOperation(facts, read).filter((event) => event.kind === 'write');
  return !writes.some((write) => write.how !== 'extend' && reachesObserver(facts, write, pending));
}

/** What is written through a map, slice or pointer that was made for this copy is lost along with it. */
function fillsReplacement(facts: Facts, read: FlowEvent, write: WriteEvent): boolean {
  const value = write.store?.value;
  if (read.kind !== 'read' || read.cell !== write.cell) return false;
  if (!value || !isAllocation(value) || isOptionalResult(facts, write)) return false;
  return read.use === 'locate' || isOnlyFilledByCallee(facts, read, facts.space.made(value).root);
}

/** A pointer parameter that may be nil gets a stand-in, which is meant to be dropped. */
function isOptionalResult({ fn }: Facts, { place, at, cell }: WriteEvent): boolean {
  if (!place || cell.object.local?.role !== 'param' || kindOf(place.type) !== 'pointer') return false;
  return guardsOf(fn, at.block).some(({ branch }) => {
    const tested = nilTestOf(branch.condition)?.tested;
    return tested?.kind === 'load' && samePlace(tested.place, place);
  });
}

function isOnlyFilledByCallee(facts: Facts, argument: ReadEvent, object: Cell): boolean {
  const { operation } = argument.at;
  if (operation.kind !== 'call' || operation.results.some((result) => isUsed(facts.fn, result))) return false;
  const events = eventsOfOperation(facts, argument);
  const fills = events.some((event) => event.kind === 'write' && object.contains(event.cell));
  const keeps = events.some((event) => event.kind === 'keep' && event.carried.some(refersTo(object)));
  const isImpure = events.some((event) => event.kind === 'call' && (event.summary?.isImpure ?? true));
  return fills && !keeps && !(isImpure && events.some((event) => readsFrom(event, object)));
}

/** A path ends where the variable becomes a copy of something else, unless a closure lives on with the old one. */
function endOfCopy(facts: Facts, { cell }: WriteEvent): EventTest {
  const { local, root } = cell.object;
  if (local?.role !== 'variable') return () => false;
  const isHeld = local.addressed && keepsOf(facts, local).length + keepsOf(facts, cell.object).length > 0;
  return (event) => {
    if (isHeld || event.kind !== 'write' || !setsWhole(event, root)) return false;
    return event.store?.declares === true || copyMadeBy(facts, event) !== undefined;
  };
}
