/** What goes back to a pool with one call. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, shareTarget } from '../../flow/carrying';
import type { SignalEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell, MemoryObject } from '../../flow/memory/cell';
import { NOTHING, targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { functionsNaming, loadedVariable, variablesGiven } from '../../flow/package-uses';
import { findSource } from '../../flow/sources';
import type { Call, IrFunction, Local, Value } from '../../ir/ir';
import { callGiving } from '../../ir/temporaries';
import { unpackedArguments } from '../../ir/visit';
import { contains } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { coreType, kindOf } from '../../types/shape';
import { contentsAt, stateAt } from './late-uses';
import { arrayOfResult, arraysAppendedToBy, isByteSlice, isViewCall, withReaders } from './windows';

/** One call that puts something back, and the memory that goes with it. */
export interface Release {
  readonly put: SignalEvent;
  readonly call: Call;
  readonly buffer: Value;
  readonly objects: readonly MemoryObject[];
  /** The pooled slice, or a slice of the bytes that the pooled object owns. */
  readonly isBytes: AtomTest;
  /** That, the object itself, or a reader over either. */
  readonly isMemory: AtomTest;
}

export function releaseBy(cache: FactCache, facts: Facts, put: SignalEvent): Release | undefined {
  const { space } = facts;
  const call = put.at.cause?.call;
  const pooled = targetsOf(space, put.contents).filter(({ object }) => object.origin.kind !== 'collapsed');
  const buffer = call && pooled.length > 0 ? releasedValue(facts, put, call) : undefined;
  if (!call || !buffer) return undefined;
  const arrays = new Set([...ownedArrays(cache, facts, put, pooled, buffer), ...viewedArrays(facts, put)]);
  for (const event of facts.byKind.call) {
    const isOnPooled = arraysAppendedToBy(facts, event).some(
      (base) => arrays.has(base) || pooled.includes(base),
    );
    const grown = isOnPooled ? arrayOfResult(facts, event) : undefined;
    if (grown) arrays.add(grown);
  }
  const isObject: AtomTest = (atom) => {
    const target = space.targetOf(atom);
    return target !== undefined && pooled.some((cell) => cell.contains(target));
  };
  const isBytes: AtomTest = (atom) => {
    const target = space.targetOf(atom);
    const isSlice = kindOf(buffer.type) === 'slice' || (atom.kind === 'ref' && atom.site?.kind === 'slice');
    return (target !== undefined && arrays.has(target)) || (isSlice && isObject(atom));
  };
  const isMemory = withReaders(facts, (atom) => isObject(atom) || isBytes(atom));
  return { put, call, buffer, objects: pooled.map(({ object }) => object), isBytes, isMemory };
}

/** What is put back, as the function names it: an argument, or a variable that a deferred closure captures. */
function releasedValue(facts: Facts, put: SignalEvent, call: Call): Value | undefined {
  const isPooled = (value: Value): boolean =>
    value.kind !== 'box' && shareTarget(facts, facts.contentsOf(value), put.contents);
  const closures = call.callee.kind === 'indirect' ? [call.callee.value] : [];
  const found = findSource(facts.fn, [...unpackedArguments(call), ...closures], isPooled);
  const isInCall = found && contains(call.node, found.node);
  if (isInCall || !found) return found;
  const named = facts.byKind.read.find(
    ({ place, contents }) => place?.kind === 'local' && shareTarget(facts, contents, put.contents),
  )?.place;
  return named && { kind: 'load', place: named, type: named.type, node: named.node };
}

/** The arrays that the pooled object still holds as it goes: the next user fills those again. */
function ownedArrays(
  cache: FactCache,
  facts: Facts,
  put: SignalEvent,
  pooled: readonly Cell[],
  buffer: Value,
): Cell[] {
  const { space } = facts;
  const shape = coreType(buffer.type);
  const holdsSlice = shape.kind === 'pointer' && kindOf(shape.element) === 'slice';
  const holders = holdsSlice ? pooled : byteFieldsOf(cache, pooled, buffer);
  const state = holders.length > 0 ? stateAt(facts, put) : undefined;
  const dropped = eventsOfOperation(facts, put).flatMap((event) =>
    event.kind === 'write' && event.how === 'set' ? [event.cell] : [],
  );
  return holders
    .filter((holder) => holdsSlice || !dropped.some((cell) => cell.contains(holder)))
    .flatMap((holder) =>
      targetsOf(space, contentsAt(facts, state, holder)).filter(
        (array) =>
          array.object.origin.kind !== 'collapsed' && (holdsSlice || array === space.pointeeOf(holder)),
      ),
    );
}

function byteFieldsOf(cache: FactCache, pooled: readonly Cell[], { type }: Value): Cell[] {
  const pointer = coreType(type);
  const struct = pointer.kind === 'pointer' ? coreType(pointer.element) : undefined;
  const fields = struct?.kind === 'struct' ? struct.fields : [];
  return fields.flatMap((field, index) =>
    isByteSlice(field.type) && !onlyBorrows(cache, field) ? pooled.map((cell) => cell.child(index)) : [],
  );
}

/** The field is cleared between users, and each puts a slice of its own there, so none writes the array of the last. */
function onlyBorrows(cache: FactCache, field: Variable): boolean {
  const declared = field.origin ?? field;
  const isGiven = (test: (value: Value, fn: IrFunction) => boolean): boolean =>
    functionsNaming(cache, declared).some((fn) =>
      variablesGiven(fn, (value) => test(value, fn)).includes(declared),
    );
  const isNil = ({ kind }: Value): boolean => kind === 'zero';
  const isParameter = (value: Value): boolean => value.kind === 'load' && localOf(value)?.role === 'param';
  const mayBeOwn = (value: Value, fn: IrFunction): boolean => {
    const call = callGiving(fn, value);
    if (!call) return !isNil(value) && !isParameter(value);
    return findSource(fn, call.args, (argument) => loadedVariable(argument) === declared) !== undefined;
  };
  return isGiven(isNil) && isGiven(isParameter) && !isGiven(mayBeOwn);
}

/** What `Bytes` gave of the pooled buffer, or of one inside the pooled object. */
function viewedArrays(facts: Facts, put: SignalEvent): Cell[] {
  const pooled = targetsOf(facts.space, put.contents);
  const isOfPooled = (owner: Cell): boolean => pooled.some((cell) => cell.contains(owner));
  return facts.byKind.call
    .filter((view) => isViewCall(view) && targetsOf(facts.space, view.args[0] ?? NOTHING).some(isOfPooled))
    .flatMap((view) => arrayOfResult(facts, view) ?? []);
}

/**
 * Where one object stands for several, as for all that a loop takes from the pool, the values have to come
 * from the very variable that is put back.
 */
export function isOneInstance(
  { fn }: Facts,
  { objects, buffer, call }: Release,
  values: readonly Value[],
): boolean {
  const fromElsewhere = objects.filter(({ origin }) => origin.kind !== 'made');
  if (fromElsewhere.length <= 1 && !objects.some(({ isSummaryNode }) => isSummaryNode)) return true;
  const named = findSource(fn, [buffer], (value) => localOf(value) !== undefined);
  const local = named && localOf(named);
  const declaration = local?.variable?.ident;
  if (!local || !declaration) return false;
  // One that outlives a turn of the loop may hold that of the turn before, as `previous` does.
  const loop = fn.blocks.find(({ instructions }) => instructions.includes(call))?.loop;
  const isOfThisTurn = !loop || contains(loop.node, declaration);
  const isIt = (value: Value): boolean =>
    localOf(value) === local || (value.kind === 'closure' && value.captured.includes(local));
  return isOfThisTurn ? findSource(fn, values, isIt) !== undefined : values.some(isIt);
}

function localOf(value: Value): Local | undefined {
  const place = value.kind === 'load' || value.kind === 'address' ? value.place : undefined;
  return place?.kind === 'local' && place.local.variable ? place.local : undefined;
}
