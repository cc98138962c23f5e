import { refersTo } from '../../flow/carrying';
import type { ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { holdsLock, isInLock, type Lock } from '../../flow/locks';
import type { Cell } from '../../flow/memory/cell';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findBefore } from '../../flow/timeline';
import { typeOfCell } from '../../flow/typing';
import type { Local } from '../../ir/ir';
import { temporaryOf } from '../../ir/temporaries';

export interface LockParameter {
  readonly local: Local;
  readonly lock: Lock;
}

export interface LockCopy {
  readonly read: ReadEvent;
  readonly lock: Lock;
}

/** A builder may be copied until it is written, and only a write to the copy goes wrong. */
export function lockParametersOf({ fn }: Facts): LockParameter[] {
  return fn.params.flatMap((local) => {
    const lock = holdsLock(local.type);
    return lock && (!lock.isBuilder || local.addressed) ? [{ local, lock }] : [];
  });
}

/** Copies of locks that may have been used, but for the arguments of parameters that answer for themselves. */
export function lockCopiesOf(facts: Facts): LockCopy[] {
  return facts.byKind.read.flatMap((read) => {
    const lock = read.use === 'copy' && read.place ? holdsLock(read.place.type) : undefined;
    if (!lock || isDropped(read) || isArgument(read) || !mayBeInUse(facts, read, lock)) return [];
    return [{ read, lock }];
  });
}

function isDropped({ at: { operation }, cell }: ReadEvent): boolean {
  return operation.kind === 'evaluate' || (operation.kind === 'return' && !cell.object.local?.addressed);
}

function isArgument({ at: { operation }, place }: ReadEvent): boolean {
  if (operation.kind !== 'call' || operation.callee.kind === 'builtin') return false;
  const position = operation.args.findIndex((arg) => arg.kind === 'load' && arg.place === place);
  const func = calledFunc(operation);
  const params = func && [...(func.abstract || func.receiver ? [func.receiver] : []), ...func.type.params];
  return position >= 0 && params?.[position]?.type.kind !== 'typeparam';
}

function mayBeInUse(facts: Facts, read: ReadEvent, lock: Lock): boolean {
  const { external, local } = read.cell.object;
  if (mayBeFresh(facts, read)) return false;
  if (external) return !lock.isBuilder || lock.path.length === 0;
  // A copy of a copy adds nothing, and a value whose address is never taken cannot be locked.
  if (local && (!local.addressed || facts.fn.params.includes(local))) return false;

  const usesLock: EventTest = (event) => {
    if (event.kind === 'keep') return event.carried.some(refersTo(read.cell));
    const isAccess = event.kind === 'read' || event.kind === 'write';
    return isAccess && event.at.cause !== undefined && isInside(event.cell, read.cell);
  };
  // A lock that is used after the copy was made has two lives all the same; a builder does not.
  const { operation } = read.at;
  const isReturned =
    operation.kind === 'return' || (operation.kind === 'assign' && operation.form === 'return');
  return lock.isBuilder || isReturned
    ? findBefore(facts, read, usesLock) !== undefined
    : facts.events.some(usesLock);
}

/** The cell is a lock in the copied value, holds one, or is a part of one. */
function isInside(cell: Cell, copied: Cell): boolean {
  return (
    cell.overlaps(copied) &&
    (cell.contains(copied) || holdsLock(typeOfCell(cell)) !== undefined || isInLock(cell))
  );
}

/** It is what a call's result points to, and the callee is not known to have had it from its caller or a global. */
function mayBeFresh(facts: Facts, { place }: ReadEvent): boolean {
  const result = place?.kind === 'deref' ? temporaryOf(place.pointer) : undefined;
  const call = result && facts.byKind.call.find((event) => event.call.results.includes(result));
  return (
    call !== undefined &&
    !call.summary?.results.some(({ made, sources, global }) => !made && (global || sources.length > 0))
  );
}
