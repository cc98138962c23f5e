/** Slices of a buffer that are kept while the buffer is filled again. */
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
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { NOTHING, targetsOf } from '../../flow/memory/contents';
import { renews } from '../../flow/renewal';
import { isOverwritten, outlasts, type Retention, retentionsOf } from '../../flow/retention';
import { calledFunc } from '../../flow/summary/library';
import { allAfter, type EventTest, findAfter, reaches } from '../../flow/timeline';
import { samePlace } from '../../ir/same';
import { behaviourOf } from '../../library/lookup';
import { kindOf } from '../../types/shape';
import { keptRefillsOf, type ReusedBuffer } from './refills';

export function reusedBuffersOf(cache: FactCache, facts: Facts): ReusedBuffer[] {
  const views = facts.byKind.call.filter(({ call }) => behaviourOf(calledFunc(call))?.view);
  return [
    ...views.flatMap((view) => keptViews(cache, facts, view)),
    ...keptRefillsOf(cache, facts),
    ...keptFromPool(cache, facts),
  ];
}

function keptViews(cache: FactCache, facts: Facts, view: CallEvent): ReusedBuffer[] {
  const [buffer] = view.call.args;
  const [result] = view.call.results;
  const [owner = NOTHING] = view.args;
  if (!buffer || !result) return [];
  const array = facts.space.pointeeOf(facts.space.result(result).cell);
  const isView: AtomTest = (atom) => facts.space.targetOf(atom)?.object === array.object;
  if (!keepsCarrying(facts, isView).some(({ sink }) => sink !== 'unknown')) return [];
  const owners = targetsOf(facts.space, owner);
  const isRenewal: EventTest = (event) => owners.some(({ object }) => renews(event, object));
  const recycles = facts.byKind.signal.filter(
    (event) =>
      (event.signal === 'recycle' || event.signal === 'release') &&
      shareTarget(facts, event.contents, owner) &&
      reaches(facts, view, event, isRenewal) &&
      leadsToOverwrite(facts, event, owners, isRenewal),
  );
  const retentions = retentionsOf(cache, facts, {
    isReference: isView,
    overwrites: recycles,
    renews: isRenewal,
    counts: (retention) => !isUsedWhileIntact(facts, retention, owners),
  });
  const kept = retentions.length > 0 ? retentions : returnedAfter(facts, view, isView, recycles);
  return kept.map((retention) => ({ ...retention, buffer }));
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

/** The slice is returned although its buffer has been recycled since it was taken. */
function returnedAfter(
  facts: Facts,
  taken: FlowEvent,
  isView: AtomTest,
  recycles: readonly FlowEvent[],
): Retention[] {
  return keepsCarrying(facts, isView).flatMap((keep) => {
    const overwrite = recycles.find(
      (event) => event.at.operation !== taken.at.operation && isStillHeld(facts, event, keep, taken),
    );
    return keep.sink === 'result' && overwrite
      ? [{ keep, carrier: carrierOf(facts, keep, isView), overwrite }]
      : [];
  });
}

/** In a loop, what is returned may be a later view or a copy, so only straight code is judged. */
function isStillHeld(facts: Facts, recycle: FlowEvent, keep: KeepEvent, taken: FlowEvent): boolean {
  const returned = keep.values.flatMap((value) => (value.kind === 'load' ? value.place : []));
  const replaces: EventTest = (event) =>
    event === taken ||
    (event.kind === 'write' && returned.some((place) => event.place && samePlace(place, event.place)));
  return reaches(facts, recycle, keep, replaces) && !reaches(facts, recycle, recycle);
}

/** A slice, or a pointer to one, goes back to a pool while a part of it is kept. */
function keptFromPool(cache: FactCache, facts: Facts): ReusedBuffer[] {
  const { space } = facts;
  const puts = facts.byKind.signal.filter((event) => event.signal === 'release' && !isAsynchronous(event));
  if (puts.length === 0) return [];
  const leaving = facts.byKind.keep.filter(
    ({ at, sink }) => !at.cause && sink !== 'defer' && sink !== 'store',
  );
  return puts.flatMap((put) => {
    const pooled = targetsOf(space, put.contents).filter((cell) => cell.object.origin.kind === 'pointee');
    const arrays = pooled.flatMap((cell) => [cell, space.pointeeOf(cell)]);
    const isPart: AtomTest = (atom) => arrays.some((array) => space.targetOf(atom) === array);
    const isRenewal: EventTest = (event) => pooled.some(({ object }) => renews(event, object));
    const buffer = put.at.cause?.call?.args.at(-1);
    if (!buffer) return [];
    return leaving.flatMap((keep) => {
      const carrier = keep.carried.some(isPart) ? carrierOf(facts, keep, isPart) : undefined;
      const isKept =
        carrier && kindOf(carrier.type) === 'slice' && isOverwritten(cache, facts, keep, put, isRenewal);
      return isKept ? [{ keep, carrier, overwrite: put, buffer }] : [];
    });
  });
}
