/** Writes that land in a copy, and whether they are lost. */
import { MemoTable, remember } from '../base/memo';
import type { Local } from '../ir/ir';
import { behaviourOf } from '../library/lookup';
import { kindOf } from '../types/shape';
import { isAsynchronous, keepsReferringTo } from './carrying';
import { copyMadeBy, type CopyOrigin, originAt } from './copies';
import { writesOf } from './event-index';
import type { ReadEvent, WriteEvent } from './events';
import type { Facts } from './interpret/analyse';
import { isInLock } from './locks';
import type { Cell } from './memory/cell';
import { isObserved, readsFrom } from './observation';
import { eventsOfOperation, onlyWrites } from './operation-effects';
import { calledFunc } from './summary/library';
import { leadsToExit, reaches } from './timeline';
import { typeOfCell } from './typing';

export interface CopyWrite {
  readonly write: WriteEvent;
  readonly local: Local;
  readonly origin: CopyOrigin;
  /** Nothing reads, returns, stores or passes on what it wrote, and it has no other purpose. */
  readonly lost: boolean;
}

/** Decoding into one of these may fill what it already refers to. */
const FILLED_IN_PLACE = ['pointer', 'map', 'interface', 'typeparam', 'unknown'];

const asynchronousReads = new MemoTable<Facts, ReadEvent[]>();
const seenVariables = new MemoTable<Facts, Map<Cell, boolean>>();
const found = new MemoTable<Facts, CopyWrite[]>();

/** Leaves out copies whose address is kept or goes where the analysis cannot follow: anything may read those. */
export function copyWritesOf(facts: Facts): CopyWrite[] {
  return remember(found, facts, findCopyWrites);
}

/** For a variable that holds a copy which no assignment made, such as the result of a call. */
export function isLostWriteTo(facts: Facts, write: WriteEvent, local: Local): boolean {
  return changesCopy(facts, write, local) && !mayBeReadElsewhere(facts, write, local) && isLost(facts, write);
}

function findCopyWrites(facts: Facts): CopyWrite[] {
  const copyWrites: CopyWrite[] = [];
  // Last to first, so that each verdict can build on those of the writes that it feeds.
  for (const write of facts.byKind.write.toReversed()) {
    const { local } = write.cell.object;
    if (!local?.variable?.ident || !changesCopy(facts, write, local)) continue;
    const origin = originAt(facts, write, local);
    if (!origin || origin.kind === 'variable' || mayBeReadElsewhere(facts, write, local)) continue;
    copyWrites.push({ write, local, origin, lost: isLost(facts, write) });
  }
  return copyWrites.reverse();
}

function changesCopy(facts: Facts, write: WriteEvent, local: Local): boolean {
  const { how, cell, certain, store } = write;
  if (local.role === 'capture' || local.role === 'result') return false;
  if (how === 'extend' || (!certain && how !== 'refill')) return false;
  // Copying a lock is a mistake of its own.
  if (!store) return !isInLock(cell);
  if (isTurnOrDeclaration(write)) return false;
  // Copying afresh into a local makes a new copy, and changes none.
  const replacesLocal = local.role === 'variable' && !local.loop && !cell.parent && how === 'set';
  return !(replacesLocal && copyMadeBy(facts, write));
}

function isTurnOrDeclaration({ store, at: { operation } }: WriteEvent): boolean {
  return store?.declares === true || (operation.kind === 'assign' && operation.form === 'range');
}

function mayBeReadElsewhere(facts: Facts, { cell }: WriteEvent, local: Local): boolean {
  if (!local.addressed) return false;
  // With `unsafe`, the address of one field can lead to all the others.
  const { imports } = facts.fn.home.declaration.file;
  const usesUnsafe = imports.some(({ specs }) => specs.some(({ path }) => path === 'unsafe'));
  const keeps = keepsReferringTo(facts, usesUnsafe ? cell.object.root : cell);
  if (keeps.some(({ sink }) => sink !== 'defer')) return true;
  return remember(asynchronousReads, facts, () => facts.byKind.read.filter(isAsynchronous)).some((read) =>
    readsFrom(read, cell),
  );
}

function isLost(facts: Facts, write: WriteEvent): boolean {
  if (!isDecodedInto(facts, write) && !isForTheWrite(facts, write)) return false;
  if (writesOfCall(facts, write).some((other) => isObserved(facts, other))) return false;
  const goesOn = leadsToExit(facts, write) || reaches(facts, write, write);
  return goesOn && !isWorkingVariable(facts, write);
}

/** A call that changes several fields of a copy has served its purpose if any of them is seen. */
function writesOfCall(facts: Facts, write: WriteEvent): WriteEvent[] {
  const { cause } = write.at;
  if (!cause || cause.closure) return [write];
  return eventsOfOperation(facts, write)
    .filter((event) => event.kind === 'write')
    .filter(({ cell }) => cell.object === write.cell.object);
}

/** A decoder also returns an error, but nobody decodes into a receiver or a parameter just for that. */
function isDecodedInto(facts: Facts, { cell, how, at }: WriteEvent): boolean {
  const call = at.cause?.closure ? undefined : at.cause?.call;
  if (how !== 'refill' || !call || behaviourOf(calledFunc(call))?.fills === undefined) return false;
  if (cell.object.local?.role === 'variable' || isFilledInPlace(cell)) return false;
  return !writesOf(facts, cell.object).some((other) => other.store && isFilledInPlace(other.cell));
}

function isFilledInPlace(cell: Cell): boolean {
  return FILLED_IN_PLACE.includes(kindOf(typeOfCell(cell)));
}

/** The statement is there to make this write, and not for something else that it does. */
function isForTheWrite(facts: Facts, write: WriteEvent): boolean {
  const { cause, operation } = write.at;
  if (write.isSideEffect || write.imprecise) return false;
  // A closure's write to a variable that it captures is as good as one on the line.
  if (
    cause?.closure &&
    write.through?.atoms.some((atom) => atom.kind === 'ref' && atom.site?.kind === 'closure')
  ) {
    return true;
  }
  if (cause || operation.kind !== 'assign') return onlyWrites(facts, write, write.cell.object.root);
  // One result of several has to go somewhere, wanted or not.
  const { node } = operation;
  const isOneOfTuple = node.kind === 'AssignStmt' && node.left.length > node.right.length;
  return !isOneOfTuple || write.cell.parent !== undefined;
}

/**
 * Some writes to a whole variable are dead but no mistake: a loop's counter, one side of a swap, and the
 * last of a run such as `b = b[4:]` after each field.
 */
function isWorkingVariable(facts: Facts, write: WriteEvent): boolean {
  const { cell } = write;
  if (cell.parent) return false;
  if (isLoopCounter(write)) return true;
  const isSeen = (other: WriteEvent): boolean => !isTurnOrDeclaration(other) && isObserved(facts, other);
  const alongside = eventsOfOperation(facts, write).filter((other) => other.kind === 'write');
  if (alongside.some((other) => other.store && isSeen(other))) return true;
  return remember(
    remember(seenVariables, facts, () => new Map()),
    cell,
    () =>
      writesOf(facts, cell.object).findLast((other) => other.cell === cell && isSeen(other)) !== undefined,
  );
}

function isLoopCounter({ at: { block, operation } }: WriteEvent): boolean {
  const loop = block.loop?.node;
  return loop?.kind === 'ForStmt' && operation.kind === 'assign' && operation.node === loop.post;
}
