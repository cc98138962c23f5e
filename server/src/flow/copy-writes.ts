/** Writes that land in a copy, and what becomes of them. */
import { guardsOf } from '../ir/guards';
import type { Local } from '../ir/ir';
import { nilTestOf } from '../ir/nil-test';
import { samePlace } from '../ir/same';
import { isUsed } from '../ir/temporaries';
import { remember } from '../workspace/memo';
import { kindOf } from '../types/shape';
import { captures, isAsynchronous, keepsCarrying, refersTo } from './carrying';
import { copyMadeBy, type CopyOrigin, originAt, setsWhole } from './copies';
import type { FlowEvent, ReadEvent, WriteEvent } from './events';
import { eventsOfOperation, onlyWrites } from './inert';
import type { Facts } from './interpret/analyse';
import type { Cell } from './memory/cell';
import { isInLock } from './locks';
import { allAtoms } from './memory/contents';
import { behaviourOf, calledFunc } from './summary/library';
import { allAfter, type EventTest, findAfter } from './timeline';
import { typeOfCell } from './typing';

export interface CopyWrite {
  readonly write: WriteEvent;
  readonly local: Local;
  readonly origin: CopyOrigin;
  /** Nothing reads, returns, stores or passes on what it wrote, and it has no other purpose. */
  readonly lost: boolean;
}

const found = new WeakMap<Facts, CopyWrite[]>();

/** Leaves out copies whose address is kept or goes where the analysis cannot follow: anything may read those. */
export function copyWritesOf(facts: Facts): CopyWrite[] {
  return remember(found, facts, findCopyWrites);
}

/** The reads that can see what a write put in a variable. */
export function readsAfter(facts: Facts, write: WriteEvent, cell: Cell): ReadEvent[] {
  const reads = allAfter(facts, write, (event) => readsFrom(event, cell), endOfCopy(facts, write));
  return reads.filter((event) => event.kind === 'read');
}

function findCopyWrites(facts: Facts): CopyWrite[] {
  const copyWrites: CopyWrite[] = [];
  for (const write of facts.byKind.write) {
    const { local } = write.cell.object;
    if (!local?.variable?.ident || !changesCopy(facts, write, local)) continue;
    const origin = originAt(facts, write, local);
    if (!origin || origin.kind === 'variable' || isBeyondSight(facts, write, local)) continue;
    copyWrites.push({ write, local, origin, lost: isLost(facts, write) });
  }
  return copyWrites;
}

function changesCopy(facts: Facts, write: WriteEvent, local: Local): boolean {
  if (
    local.role === 'capture' ||
    local.role === 'result' ||
    !(write.certain || write.how === 'refill') ||
    write.how === 'extend'
  )
    return false;
  // Copying a lock is a mistake of its own.
  if (!write.store) return !isInLock(write.cell);
  if (isTurnOrDeclaration(write)) return false;
  // Copying afresh into a local makes a new copy, and changes none.
  const isNewCopy =
    local.role === 'variable' &&
    !local.loop &&
    !write.cell.parent &&
    write.how === 'set' &&
    copyMadeBy(facts, write);
  return !isNewCopy;
}

function isTurnOrDeclaration({ store, at: { operation } }: WriteEvent): boolean {
  return store?.declares === true || (operation.kind === 'assign' && operation.form === 'range');
}

function isBeyondSight(facts: Facts, { cell }: WriteEvent, local: Local): boolean {
  if (!local.addressed) return false;
  // With `unsafe`, the address of one field can lead to all the others.
  const usesUnsafe = facts.fn.home.declaration.file.imports.some(({ specs }) =>
    specs.some(({ path }) => path === 'unsafe'),
  );
  if (
    keepsCarrying(facts, refersTo(usesUnsafe ? cell.object.root : cell)).some(({ sink }) => sink !== 'defer')
  )
    return true;
  return facts.events.some((event) => isAsynchronous(event) && readsFrom(event, cell));
}

function isLost(facts: Facts, write: WriteEvent): boolean {
  if (!isDecodedInto(write) && (write.incidental || write.vague || !isForTheWrite(facts, write)))
    return false;
  if (isObserved(facts, write, new Set())) return false;
  const goesOn = findAfter(facts, write, (event) => event.kind === 'exit' || event === write);
  return goesOn !== undefined && !isWorkingVariable(facts, write);
}

/** A decoder also returns an error, but nobody decodes into a receiver or a parameter just for that. */
function isDecodedInto({ cell, how, at }: WriteEvent): boolean {
  const call = at.cause?.closure ? undefined : at.cause?.call;
  if (how !== 'refill' || !call || behaviourOf(calledFunc(call))?.fills === undefined) return false;
  const fillsInPlace = ['pointer', 'map', 'interface', 'typeparam', 'unknown'].includes(
    kindOf(typeOfCell(cell)),
  );
  return cell.object.local?.role !== 'variable' && !fillsInPlace;
}

function isForTheWrite(facts: Facts, write: WriteEvent): boolean {
  const { cause, operation } = write.at;
  if (cause?.closure) return true;
  if (cause || !write.store) return onlyWrites(facts, write, write.cell.object.root);
  // One result of several has to go somewhere, wanted or not.
  const isOneOfTuple =
    operation.kind === 'assign' &&
    operation.node.kind === 'AssignStmt' &&
    operation.node.left.length > operation.node.right.length;
  return !isOneOfTuple || write.cell.parent !== undefined;
}

function isObserved(facts: Facts, write: WriteEvent, pending: Set<WriteEvent>): boolean {
  if (pending.has(write)) return false;
  pending.add(write);
  const { cell, at } = write;
  // A closure that is handed to a callee may be called again, and then reads what it wrote.
  const mayRunAgain = at.cause?.closure && at.cause.call?.callee.kind !== 'indirect';
  if (mayRunAgain && eventsOfOperation(facts, write).some((event) => readsFrom(event, cell))) return true;
  const observes: EventTest = (event) =>
    (readsFrom(event, cell) || passesOn(event, cell)) && !servesLostWrite(facts, event, write, pending);
  return findAfter(facts, write, observes, endOfCopy(facts, write)) !== undefined;
}

function readsFrom(event: FlowEvent, cell: Cell): boolean {
  return event.kind === 'read' && event.use !== 'feed' && event.cell.overlaps(cell);
}

/** What a callee happens not to read today is still its to read. */
function passesOn(event: FlowEvent, cell: Cell): boolean {
  return event.kind === 'call' && event.args.some((arg) => allAtoms(arg).some(refersTo(cell)));
}

function servesLostWrite(
  facts: Facts,
  read: FlowEvent,
  write: WriteEvent,
  pending: Set<WriteEvent>,
): boolean {
  if (
    read.kind === 'read' &&
    read.cell === write.cell &&
    isFreshReplacement(facts, write) &&
    isOnlyWrittenThrough(facts, read, write)
  )
    return true;
  if (!onlyWrites(facts, read, write.cell.object.root)) return false;
  return !eventsOfOperation(facts, read).some(
    (event) => event.kind === 'write' && event.how !== 'extend' && isObserved(facts, event, pending),
  );
}

/** The read leads to a store, here or in a callee that does nothing else with the new object. */
function isOnlyWrittenThrough(facts: Facts, read: ReadEvent, { store }: WriteEvent): boolean {
  if (read.use === 'locate') return true;
  if (
    !store ||
    read.at.operation.kind !== 'call' ||
    read.at.operation.results.some((result) => isUsed(facts.fn, result))
  )
    return false;
  const made = facts.space.made(store.value);
  const events = eventsOfOperation(facts, read);
  const letsOut = (event: FlowEvent): boolean =>
    event.kind === 'keep' && event.carried.some(refersTo(made.root));
  const acts = events.some((event) => event.kind === 'call' && (event.summary?.acts ?? true));
  const looks = acts && events.some((event) => readsFrom(event, made.root));
  return (
    events.some((event) => event.kind === 'write' && event.cell.object === made) &&
    !looks &&
    !events.some(letsOut)
  );
}

/** What is written through a map, slice or pointer that was made for this copy is lost along with it. */
function isFreshReplacement({ fn }: Facts, { store, at, cell }: WriteEvent): boolean {
  if (!store || !['make', 'mapLiteral', 'sliceLiteral', 'allocate'].includes(store.value.kind)) return false;
  const standsInForNil = guardsOf(fn, at.block).some(({ branch }) => {
    const tested = nilTestOf(branch.condition)?.tested;
    return tested?.kind === 'load' && samePlace(tested.place, store.target);
  });
  // A pointer parameter that may be nil is an optional result, and the stand-in is meant to be dropped.
  return !(standsInForNil && cell.object.local?.role === 'param' && kindOf(store.target.type) === 'pointer');
}

/** A path ends where the variable becomes a copy of something else, unless a closure lives on with the old one. */
function endOfCopy(facts: Facts, { cell }: WriteEvent): EventTest {
  const { local, root } = cell.object;
  const isHeld =
    local?.addressed &&
    keepsCarrying(facts, (atom) => captures(local)(atom) || refersTo(root)(atom)).length > 0;
  if (isHeld || local?.role !== 'variable') return () => false;
  return (event) =>
    event.kind === 'write' &&
    setsWhole(event, root) &&
    (event.store?.declares === true || copyMadeBy(facts, event) !== undefined);
}

/** The last of a run of changes, such as `b = b[4:]` after each field, is dead but no mistake. So is one side of a swap. */
function isWorkingVariable(facts: Facts, write: WriteEvent): boolean {
  const { cell } = write;
  if (cell.parent) return false;
  if (isLoopCounter(write)) return true;
  const isAlongside = (other: WriteEvent): boolean =>
    other.cell === cell || (other.store !== undefined && other.at.operation === write.at.operation);
  return facts.byKind.write.some(
    (other) =>
      other !== write &&
      isAlongside(other) &&
      !isTurnOrDeclaration(other) &&
      isObserved(facts, other, new Set()),
  );
}

function isLoopCounter({ at: { block, operation } }: WriteEvent): boolean {
  const loop = block.loop?.node;
  return loop?.kind === 'ForStmt' && operation.kind === 'assign' && operation.node === loop.post;
}
