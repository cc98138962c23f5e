/** Memory that goes back to a pool while it is still wanted. */
import type { FactCache } from '../../flow/cache';
import { carrierOf, isAsynchronous, keepsCarrying, shareTarget } from '../../flow/carrying';
import type { KeepEvent, ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { allAtoms } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { evaluate } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { hasWitness, type Waypoint } from '../../flow/path/witness';
import { renewalOf } from '../../flow/renewal';
import { outlasts } from '../../flow/retention';
import { findSource } from '../../flow/sources';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, liesBetween, reaches } from '../../flow/timeline';
import type { Value } from '../../ir/ir';
import { contains } from '../../syntax/walk';
import { errorType } from '../../types/universe';
import { isInTestFile } from '../shared/test-code';
import { isHandOver, waitsForReply, waitsOnCondition } from './hand-overs';
import { readsAfter } from './late-uses';
import { isOneInstance, type Release, releaseBy } from './releases';
import { isRelease, type KeptBuffer, type LateUse } from './reuse';
import { isBytesBuffer, windowIn } from './windows';

/** These only detach a reader from its source. */
const DETACHING_METHODS = ['Close', 'Reset'];

export function pooledReusesOf(cache: FactCache, facts: Facts): (KeptBuffer | LateUse)[] {
  return facts.byKind.signal
    .filter((event) => isRelease(event) && !isAsynchronous(event))
    .flatMap((put) => releaseBy(cache, facts, put) ?? [])
    .flatMap((release) => [...keptPast(cache, facts, release), ...usedAfter(cache, facts, release)]);
}

function keptPast(cache: FactCache, facts: Facts, release: Release): KeptBuffer[] {
  const { put, buffer, objects, isBytes, isMemory } = release;
  const isRenewal = renewalOf(objects);
  return keepsCarrying(facts, isMemory)
    .filter((keep) => keep.at.operation !== release.call && isOneInstance(facts, release, keep.values))
    .flatMap((keep): KeptBuffer[] => {
      const bytes = windowIn(facts, keep.values, isBytes);
      if (!lasts(cache, facts, keep, release, bytes)) return [];
      const isHandedOver = keep.sink !== 'result' && keep.sink !== 'store';
      const waits = waitsForReply(cache, facts, keep);
      const ends: EventTest = (event) => isRenewal(event) || (isHandedOver && waits(event));
      if (isHandedOver && liesBetween(facts, keep, put, waitsOnCondition)) return [];
      if (!reaches(facts, keep, put, ends) || !isShown(cache, facts, release, keep, ends)) return [];
      const window = bytes ?? filledBufferIn(facts, keep, release);
      return [
        { form: 'kept', keep, carrier: carrierOf(facts, keep, isMemory), window, overwrite: put, buffer },
      ];
    });
}

/** The pooled `bytes.Buffer` that the keep holds, if a copy of it would serve: nothing is written to it later. */
function filledBufferIn(facts: Facts, keep: KeepEvent, { put, call, isMemory }: Release): Value | undefined {
  const isBuffer = (value: Value): boolean =>
    isBytesBuffer(value.type) && facts.contentsOf(value).atoms.some(isMemory);
  const isCaptured = keep.values.some(({ kind }) => kind === 'closure');
  const found = isCaptured ? undefined : findSource(facts.fn, keep.values, isBuffer);
  if (!found || contains(keep.node, found.node)) return found;
  const isUsedLater = facts.byKind.read.some(
    ({ node, at, contents }) =>
      node.start > found.node.end &&
      at.operation !== call &&
      !at.cause &&
      shareTarget(facts, contents, put.contents),
  );
  return isUsedLater ? undefined : found;
}

/** The object itself is often parked in a field or a registry for as long as the function runs. Its bytes are not. */
function lasts(
  cache: FactCache,
  facts: Facts,
  keep: KeepEvent,
  { put, objects }: Release,
  bytes: Value | undefined,
): boolean {
  const { sink, at, values, cells } = keep;
  // An error that one of the object's methods gave only may lead back to it.
  if (sink === 'result') return values.every(({ type }) => type !== errorType);
  if (sink === 'store') {
    const isIntoPooled = cells.some(({ object }) => objects.includes(object));
    return bytes !== undefined && keep.collects && !at.cause && !isIntoPooled && outlasts(facts, keep, put);
  }
  return (
    (bytes !== undefined || sink === 'channel' || sink === 'goroutine') && isHandOver(cache, facts, keep)
  );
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
  // A test may be checking what the object looks like once it is back.
  if (put.at.cause?.timing !== 'now' || isInTestFile(facts.fn)) return [];
  const use = readsAfter(facts, put, isMemory).find(
    ({ read, isReplaced }) =>
      isOneInstance(facts, release, valuesReadBy(read)) &&
      !detaches(facts, read, release) &&
      hasWitness(cache, facts, [
        { at: put },
        { at: read, avoiding: isReplaced, holds: (state) => !isReturnedWithError(facts, read, state) },
      ]),
  )?.read;
  if (!use) return [];
  const isTaken = (value: Value): boolean =>
    value.node.end <= put.node.start && windowIn(facts, [value], isBytes) === value;
  const isAlias = !shareTarget(facts, use.contents, put.contents);
  const window = isAlias ? findSource(facts.fn, valuesReadBy(use), isTaken) : undefined;
  return [{ form: 'usedLate', use, window, overwrite: put, buffer }];
}

/** A caller does not use a result that comes with an error. */
function isReturnedWithError({ fn }: Facts, { at: { operation } }: ReadEvent, state: PathState): boolean {
  const status = fn.results.at(-1);
  if (status?.type !== errorType) return false;
  const isReturning = operation.kind === 'assign' && operation.form === 'return';
  const given = isReturning ? operation.stores.at(-1)?.value : undefined;
  const error = operation.kind === 'return' ? state.valueOf(status) : given && evaluate(state, given);
  return error !== undefined && state.assumptions.isNil(error) === false;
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
