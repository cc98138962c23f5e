/** The slices that a library's scanner, reader or buffer gives of its own memory. */
import type { FactCache } from '../../flow/cache';
import {
  type AtomTest,
  carrierOf,
  isAsynchronous,
  keepsCarrying,
  refersTo,
  shareTarget,
} from '../../flow/carrying';
import type { CallEvent, FlowEvent, KeepEvent } from '../../flow/events';
import { lockCallsOf } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { NOTHING, targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { hasWitness } from '../../flow/path/witness';
import { renewalOf } from '../../flow/renewal';
import { outlasts, type Retention, retentionsOf } from '../../flow/retention';
import { isCallersOrGlobal } from '../../flow/source-use';
import { findSource } from '../../flow/sources';
import { calledFunc } from '../../flow/summary/library';
import { allAfter, type EventTest, findAfter, reaches } from '../../flow/timeline';
import { waitsAfter } from '../../flow/waiting';
import type { Value } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import { integerOf, samePlace } from '../../ir/same';
import { behaviourOf } from '../../library/lookup';
import { unknownType } from '../../types/universe';
import { type LaterRead, readsAfter } from './late-uses';
import { isRelease, type KeptBuffer, type LateUse } from './reuse';
import { arrayOfResult, isBytesBuffer, isByteSlice, isViewCall, windowIn, withReaders } from './windows';

/** One call that gives a view, and what may overwrite that afterwards. */
interface View {
  readonly taken: CallEvent;
  readonly owners: readonly Cell[];
  readonly recycles: readonly FlowEvent[];
  readonly isView: AtomTest;
  readonly isRenewal: EventTest;
}

export function reusedViewsOf(cache: FactCache, facts: Facts): (KeptBuffer | LateUse)[] {
  return facts.byKind.call.filter(isViewCall).flatMap((taken): (KeptBuffer | LateUse)[] => {
    const [buffer] = taken.call.args;
    const view = viewBy(facts, taken);
    if (!buffer || view.recycles.length === 0) return [];
    const kept = keptViews(cache, facts, view, buffer);
    if (kept.length > 0) return kept;
    const late = lateReadOf(cache, facts, view);
    return late ? [{ ...late, form: 'usedLate', window: resultOf(taken), buffer }] : [];
  });
}

function viewBy(facts: Facts, taken: CallEvent): View {
  const [owner = NOTHING] = taken.args;
  const array = arrayOfResult(facts, taken);
  const isView: AtomTest = (atom) => facts.space.targetOf(atom)?.object === array?.object;
  const owners = targetsOf(facts.space, owner);
  const isRenewal = renewalOf(owners.map(({ object }) => object));
  const recycles = facts.byKind.signal.filter(
    (event) =>
      (event.signal === 'recycle' || event.signal === 'release') &&
      shareTarget(facts, event.contents, owner) &&
      reaches(facts, taken, event, isRenewal) &&
      leadsToOverwrite(facts, event, owners, isRenewal),
  );
  // A helper that resets a buffer and puts it back is told of as the latter.
  recycles.sort((a, b) => Number(isRelease(b)) - Number(isRelease(a)));
  return {
    taken,
    owners,
    recycles,
    isRenewal,
    isView: recycles.length > 0 ? withReaders(facts, isView) : isView,
  };
}

function keptViews(cache: FactCache, facts: Facts, view: View, buffer: Value): KeptBuffer[] {
  const { isView, recycles, isRenewal, owners } = view;
  const retentions = retentionsOf(cache, facts, {
    isReference: isView,
    overwrites: recycles,
    renews: isRenewal,
    counts: (retention) => !isUsedWhileIntact(facts, retention, owners),
  });
  const kept = (retention: Retention, window: Value | undefined): KeptBuffer => ({
    ...retention,
    form: 'kept',
    window,
    buffer,
  });
  // Once the buffer has been recycled it is too late to clone, so that is done where the view is taken.
  return retentions.length > 0
    ? retentions.map((retention) => kept(retention, windowIn(facts, retention.keep.values, isView)))
    : keptAfter(facts, view).map((retention) => kept(retention, resultOf(view.taken)));
}

function resultOf({
  call: {
    results: [result],
  },
  node,
}: CallEvent): Value | undefined {
  return result && loadLocal(result, node);
}

/** A `Reset` of the function's own buffer overwrites nothing, unless the buffer is then written or handed on. */
function leadsToOverwrite(
  facts: Facts,
  recycle: FlowEvent,
  owners: readonly Cell[],
  isRenewal: EventTest,
): boolean {
  const call = recycle.at.cause?.call;
  if (!call || !behaviourOf(calledFunc(call))?.pure || owners.some(({ object }) => object.external)) {
    return true;
  }
  const reuses: EventTest = (event) =>
    event.at.operation !== recycle.at.operation &&
    owners.some((owner) =>
      event.kind === 'keep'
        ? event.carried.some(refersTo(owner))
        : event.kind === 'write' && !isRenewal(event) && owner.overlaps(event.cell),
    );
  return findAfter(facts, recycle, reuses, isRenewal) !== undefined;
}

/** `Reset` leaves the bytes as they are, so code may go on with them until it next writes to the buffer. */
function isUsedWhileIntact(facts: Facts, { keep, overwrite }: Retention, owners: readonly Cell[]): boolean {
  const call = overwrite.at.cause?.call;
  if (keep.collects || !call || !behaviourOf(calledFunc(call))?.pure) return false;
  const writesBuffer: EventTest = (event) =>
    event.kind === 'write' &&
    event.at.operation !== call &&
    owners.some((owner) => owner.overlaps(event.cell));
  const readsHolder: EventTest = (event) =>
    event.kind === 'read' && keep.cells.some((cell) => cell.overlaps(event.cell));
  if (!findAfter(facts, overwrite, readsHolder, writesBuffer)) return false;
  const isCallers = keep.cells.some(({ object }) => object.external);
  return isCallers || !allAfter(facts, overwrite, writesBuffer).some((write) => outlasts(facts, keep, write));
}

/** The slice is returned, sent or collected although its buffer has been recycled since it was taken. */
function keptAfter(facts: Facts, { taken, isView, recycles }: View): Retention[] {
  const leaves = (keep: KeepEvent): boolean => {
    if (keep.sink === 'channel') return !findAfter(facts, keep, waitsAfter(keep));
    return (
      keep.sink === 'result' || (keep.sink === 'store' && keep.collects && keep.escapes && !keep.at.cause)
    );
  };
  return keepsCarrying(facts, isView)
    .filter(leaves)
    .flatMap((keep) => {
      const overwrite = recycles.find(
        (event) => event.at.operation !== taken.at.operation && isStillHeld(facts, event, keep, taken),
      );
      return overwrite ? [{ keep, carrier: carrierOf(facts, keep, isView), overwrite }] : [];
    })
    .filter(
      ({ keep }, index, all) =>
        all.findIndex((other) => other.keep.at.operation === keep.at.operation) === index,
    );
}

/** In a loop, what is returned may be a later view or a copy, so only straight code is judged. */
function isStillHeld(facts: Facts, recycle: FlowEvent, keep: KeepEvent, taken: FlowEvent): boolean {
  const returned = keep.values.flatMap((value) => (value.kind === 'load' ? value.place : []));
  const replaces: EventTest = (event) =>
    event === taken ||
    (event.kind === 'write' && returned.some((place) => event.place && samePlace(place, event.place)));
  return reaches(facts, recycle, keep, replaces) && !reaches(facts, recycle, recycle);
}

/** A variable still holds the view, and is read once other bytes may be in its place. */
function lateReadOf(
  cache: FactCache,
  facts: Facts,
  view: View,
): Pick<LateUse, 'use' | 'overwrite'> | undefined {
  const { taken, isView, isRenewal } = view;
  // Reading on past what was peeked at takes it from the buffer, and seldom moves anything there.
  if (calledFunc(taken.call)?.name === 'Peek' || hasRoomForHeader(facts, view)) return undefined;
  const movesOn: EventTest = (event) => event === taken || isRenewal(event);
  for (const overwrite of view.recycles.filter((event) => !isRelease(event) && !isAsynchronous(event))) {
    for (const later of readsAfter(facts, overwrite, isView)) {
      const { read, isReplaced } = later;
      const isShown = (between: readonly FlowEvent[]): boolean =>
        hasWitness(cache, facts, [
          { at: taken },
          { at: overwrite, avoiding: (event) => event !== taken && movesOn(event) },
          ...[...between, read].map((at) => ({ at, avoiding: isReplaced })),
        ]);
      if (waysToSpoil(facts, view, overwrite, later).some(isShown)) return { use: read, overwrite };
    }
  }
  return undefined;
}

/** A buffer that starts out with blank bytes is rewound in order to fill those in. */
function hasRoomForHeader({ fn }: Facts, { taken }: View): boolean {
  const isBlank = (value: Value): boolean =>
    value.kind === 'make' && isByteSlice(value.type) && integerOf(value.sizes[0]) !== 0;
  return (
    isBytesBuffer(taken.call.args[0]?.type ?? unknownType) &&
    findSource(fn, taken.call.args, isBlank) !== undefined
  );
}

/**
 * What has to lie between the recycling and the read. A `Reset` leaves the bytes as they are, until the function
 * writes to the buffer again or lets other goroutines do so.
 */
function waysToSpoil(
  facts: Facts,
  view: View,
  recycle: FlowEvent,
  { read, isReplaced }: LaterRead,
): FlowEvent[][] {
  const { owners, isRenewal } = view;
  const call = recycle.at.cause?.call;
  const behaviour = behaviourOf(call && calledFunc(call));
  if (behaviour && !behaviour.pure) return [[]];
  // `Truncate` keeps what comes before, which may be all that is read.
  if (behaviour && call?.args[1] && integerOf(call.args[1]) !== 0) return [];
  const isShared = owners.some((owner) => isCallersOrGlobal(facts, owner));
  const outlivesCall = eventsOfOperation(facts, read).some(
    (event) =>
      event.kind === 'keep' && event.sink === 'goroutine' && !findAfter(facts, event, waitsAfter(event)),
  );
  if (isShared && outlivesCall) return [[]];
  const isOnOwner = (event: FlowEvent): boolean =>
    event.kind === 'write' &&
    event.at.operation !== call &&
    owners.some((owner) => owner.overlaps(event.cell));
  // The view is written back into its own buffer, in order to rewind that.
  if (eventsOfOperation(facts, read).some(isOnOwner)) return [];
  const spoils: EventTest = (event) => {
    if (event.kind === 'call') {
      return (
        isShared &&
        event.call.mode === 'call' &&
        lockCallsOf(facts).some((lock) => lock.event === event && !lock.takes)
      );
    }
    return isOnOwner(event) && event.at.cause?.timing === 'now';
  };
  const ends: EventTest = (event) =>
    isReplaced(event) || isRenewal(event) || (isOnOwner(event) && !event.at.cause);
  return allAfter(facts, recycle, spoils, ends)
    .filter((spoil) => reaches(facts, spoil, read, isReplaced))
    .map((spoil) => [spoil]);
}
