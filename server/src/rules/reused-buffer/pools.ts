/** Memory that goes back to a pool while it is still wanted. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, carrierOf, isAsynchronous, keepsCarrying, shareTarget } from '../../flow/carrying';
import type { FlowEvent, KeepEvent, ReadEvent, SignalEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell, MemoryObject } from '../../flow/memory/cell';
import { allAtoms, NOTHING, targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { hasWitness, type Waypoint } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { outlasts } from '../../flow/retention';
import { findSource } from '../../flow/sources';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, reaches } from '../../flow/timeline';
import type { Call, Local, Value } from '../../ir/ir';
import { unpackedArguments } from '../../ir/visit';
import { contains } from '../../syntax/walk';
import { coreType, kindOf } from '../../types/shape';
import { isHandOver, waitsForReply } from './hand-overs';
import { contentsAt, readsAfter, stateAt } from './late-uses';
import { isRelease, type KeptBuffer, type LateUse } from './reuse';
import {
  arrayOfResult,
  arraysAppendedToBy,
  isBytesBuffer,
  isByteSlice,
  isViewCall,
  windowIn,
  withReaders,
} from './windows';

/** One call that puts something back, and the memory that goes with it. */
interface Release {
  readonly put: SignalEvent;
  readonly call: Call;
  readonly buffer: Value;
  readonly objects: readonly MemoryObject[];
  /** The pooled slice, or a slice of the bytes that the pooled object owns. */
  readonly isBytes: AtomTest;
  /** That, the object itself, or a reader over either. */
  readonly isMemory: AtomTest;
}

/** These only detach a reader from its source. */
const DETACHING_METHODS = ['Close', 'Reset'];

export function pooledReusesOf(cache: FactCache, facts: Facts): (KeptBuffer | LateUse)[] {
  return facts.byKind.signal
    .filter((event) => isRelease(event) && !isAsynchronous(event))
    .flatMap((put) => releaseBy(facts, put) ?? [])
    .flatMap((release) => [...keptPast(cache, facts, release), ...usedAfter(cache, facts, release)]);
}

function releaseBy(facts: Facts, put: SignalEvent): Release | undefined {
  const { space } = facts;
  const call = put.at.cause?.call;
  const pooled = targetsOf(space, put.contents).filter(({ object }) => object.origin.kind !== 'collapsed');
  const buffer = call && pooled.length > 0 ? releasedValue(facts, put, call) : undefined;
  if (!call || !buffer) return undefined;
  const arrays = new Set([...ownedArrays(facts, put, pooled, buffer), ...viewedArrays(facts, put)]);
  for (const event of facts.byKind.call) {
    const isOnPooled = arraysAppendedToBy(facts, event).some(
      (base) => arrays.has(base) || pooled.includes(base),
    );
    const grown = isOnPooled ? arrayOfResult(facts, event) : undefined;
    if (grown) arrays.add(grown);
  }
  const isBytes: AtomTest = (atom) => {
    const target = space.targetOf(atom);
    const isInObject = target && pooled.some((cell) => cell.contains(target));
    const isSliced = kindOf(buffer.type) === 'slice' || (atom.kind === 'ref' && atom.site?.kind === 'slice');
    return target !== undefined && (arrays.has(target) || (isInObject === true && isSliced));
  };
  const isObject: AtomTest = (atom) => {
    const target = space.targetOf(atom);
    return target !== undefined && pooled.some((cell) => cell.contains(target));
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
function ownedArrays(facts: Facts, put: SignalEvent, pooled: readonly Cell[], buffer: Value): Cell[] {
  const { space } = facts;
  const shape = coreType(buffer.type);
  const holdsSlice = shape.kind === 'pointer' && kindOf(shape.element) === 'slice';
  const holders = holdsSlice ? pooled : byteFieldsOf(pooled, buffer);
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

function byteFieldsOf(pooled: readonly Cell[], { type }: Value): Cell[] {
  const pointer = coreType(type);
  const struct = pointer.kind === 'pointer' ? coreType(pointer.element) : undefined;
  const fields = struct?.kind === 'struct' ? struct.fields : [];
  return fields.flatMap((field, index) =>
    isByteSlice(field.type) ? pooled.map((cell) => cell.child(index)) : [],
  );
}

/** What `Bytes` gave of the pooled buffer, or of one inside the pooled object. */
function viewedArrays(facts: Facts, put: SignalEvent): Cell[] {
  const pooled = targetsOf(facts.space, put.contents);
  const isOfPooled = (owner: Cell): boolean => pooled.some((cell) => cell.contains(owner));
  return facts.byKind.call
    .filter((view) => isViewCall(view) && targetsOf(facts.space, view.args[0] ?? NOTHING).some(isOfPooled))
    .flatMap((view) => arrayOfResult(facts, view) ?? []);
}

function keptPast(cache: FactCache, facts: Facts, release: Release): KeptBuffer[] {
  const { put, buffer, objects, isBytes, isMemory } = release;
  const isRenewal: EventTest = (event) => objects.some((object) => renews(event, object));
  return keepsCarrying(facts, isMemory).flatMap((keep) => {
    const isCandidate =
      keep.at.operation !== release.call &&
      isOneInstance(facts, release, keep.values) &&
      reaches(facts, keep, put, isRenewal);
    const window = isCandidate ? windowIn(facts, keep.values, isBytes) : undefined;
    if (!isCandidate || !lasts(cache, facts, keep, put, window !== undefined)) return [];
    const waits =
      keep.sink === 'result' || keep.sink === 'store' ? undefined : waitsForReply(cache, facts, keep);
    const ends: EventTest = (event) => isRenewal(event) || waits?.(event) === true;
    if (!reaches(facts, keep, put, ends) || !isShown(cache, facts, release, keep, ends)) return [];
    const carrier = carrierOf(facts, keep, isMemory);
    const isBuffer = (value: Value): boolean =>
      isBytesBuffer(value.type) && facts.contentsOf(value).atoms.some(isMemory);
    // A copy that is made before the buffer is filled would be of no use.
    const whole = window ? undefined : findSource(facts.fn, keep.values, isBuffer);
    const isFilledLater = facts.byKind.read.some(
      (read) =>
        whole &&
        read.node.start > whole.node.end &&
        read.at.operation !== release.call &&
        !read.at.cause &&
        shareTarget(facts, read.contents, put.contents),
    );
    const isInPlace =
      whole &&
      (contains(keep.node, whole.node) || !isFilledLater) &&
      keep.values.every(({ kind }) => kind !== 'closure');
    return [{ form: 'kept', keep, carrier, window: isInPlace ? whole : window, overwrite: put, buffer }];
  });
}

/** The object itself is often parked in a field or a registry for as long as the function runs. Its bytes are not. */
function lasts(cache: FactCache, facts: Facts, keep: KeepEvent, put: FlowEvent, isBytes: boolean): boolean {
  const { sink, at } = keep;
  if (sink === 'result') return true;
  if (sink === 'store') {
    const isIntoPooled = keep.cells.some(
      (cell) =>
        put.kind === 'signal' && targetsOf(facts.space, put.contents).some((pooled) => pooled.contains(cell)),
    );
    return isBytes && keep.collects && !at.cause && !isIntoPooled && outlasts(facts, keep, put);
  }
  return (isBytes || sink === 'channel' || sink === 'goroutine') && isHandOver(cache, facts, keep);
}

/** A deferred call runs only if the path has passed its `defer`, before the keep or after it. */
function isShown(
  cache: FactCache,
  facts: Facts,
  { put, call }: Release,
  keep: KeepEvent,
  ends: EventTest,
): boolean {
  const end: Waypoint = { at: put, avoiding: ends };
  const block = facts.fn.blocks.find(({ instructions }) => instructions.includes(call));
  if (call.mode !== 'defer' || !block) return hasWitness(cache, facts, [{ at: keep }, end]);
  const deferral = { block, operation: call };
  return (
    hasWitness(cache, facts, [{ at: deferral }, { at: keep }, end]) ||
    hasWitness(cache, facts, [{ at: keep }, { at: deferral, avoiding: ends }, end])
  );
}

function usedAfter(cache: FactCache, facts: Facts, release: Release): LateUse[] {
  const { put, buffer, isBytes, isMemory } = release;
  if (put.at.cause?.timing !== 'now') return [];
  const use = readsAfter(facts, put, isMemory).find(
    ({ read, isReplaced }) =>
      isOneInstance(facts, release, valuesReadBy(read)) &&
      !detaches(facts, read, release) &&
      hasWitness(cache, facts, [{ at: put }, { at: read, avoiding: isReplaced }]),
  )?.read;
  if (!use) return [];
  const isTaken = (value: Value): boolean =>
    value.node.end <= put.node.start && windowIn(facts, [value], isBytes) === value;
  const isAlias = !shareTarget(facts, use.contents, put.contents);
  const window = isAlias ? findSource(facts.fn, valuesReadBy(use), isTaken) : undefined;
  return [{ form: 'usedLate', use, window, overwrite: put, buffer }];
}

function valuesReadBy({ place }: ReadEvent): Value[] {
  return place ? [{ kind: 'load', place, type: place.type, node: place.node }] : [];
}

/** A reader that was over the memory may be closed, reset or pooled in its turn. */
function detaches(facts: Facts, read: ReadEvent, { put, isBytes }: Release): boolean {
  const { operation } = read.at;
  const isReader = !shareTarget(facts, read.contents, put.contents) && !allAtoms(read.contents).some(isBytes);
  if (!isReader || operation.kind !== 'call') return false;
  return (
    DETACHING_METHODS.includes(calledFunc(operation)?.name ?? '') ||
    eventsOfOperation(facts, read).some(isRelease)
  );
}

/**
 * Where one object stands for several, as for all that a loop takes from the pool, the values have to come
 * from the very variable that is put back.
 */
function isOneInstance({ fn }: Facts, { objects, buffer, call }: Release, values: readonly Value[]): boolean {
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
