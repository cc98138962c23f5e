/** Loops, and calls of `slices.Repeat`, that put one slice, map or pointer in every element of a collection. */
import { firstOf } from '../../flow/carrying';
import type { CallEvent, KeepEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { MemoryObject } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { renews } from '../../flow/renewal';
import { accumulates } from '../../flow/retention';
import { calledFunc } from '../../flow/summary/library';
import { reaches } from '../../flow/timeline';
import { isInLoop, isInvariant } from '../../flow/variation';
import type { Loop, Place, Value } from '../../ir/ir';
import { integerOf, samePlace } from '../../ir/same';
import { sourceOf, temporaryOf } from '../../ir/temporaries';
import { qualifiedName } from '../../types/names';
import { kindOf } from '../../types/shape';

/** The one row, and the expressions for the collection that it is put in. */
export interface Filling {
  readonly event: KeepEvent | CallEvent;
  readonly row: Value;
  readonly object: MemoryObject;
  readonly loop: Loop | undefined;
  isGrid(value: Value): boolean;
}

export function fillingsOf(facts: Facts): Filling[] {
  return [
    ...facts.byKind.keep.flatMap((keep) => fillingByLoop(facts, keep) ?? []),
    ...facts.byKind.call.flatMap((event) => fillingByRepeat(facts, event) ?? []),
  ];
}

function fillingByLoop(facts: Facts, keep: KeepEvent): Filling | undefined {
  const { loop } = keep.at.block;
  const [held, other] = keep.values;
  if (!loop || keep.sink !== 'store' || !keep.collects || keep.at.cause || !held || other) return undefined;
  const row = sourceOf(facts.fn, held);
  const object = row.kind === 'load' || row.kind === 'slice' ? rowObjectOf(facts, row) : undefined;
  if (!object || !isSameRow(facts, row, loop) || !accumulates(facts, keep)) return undefined;
  const grid = firstOf(eventsOfOperation(facts, keep), (event) =>
    event.kind === 'write' && event.store ? gridAround(event.store.target, event.how === 'grow') : undefined,
  );
  if (!grid || !reaches(facts, keep, keep, (event) => renews(event, object))) return undefined;
  // A loop that gives some elements other rows shares this one among the rest on purpose.
  const isOneOfSeveral = facts.byKind.write.some((write) => {
    const other =
      write.place && write.at.operation !== keep.at.operation && isInLoop(write, loop)
        ? gridAround(write.place, write.how === 'grow')
        : undefined;
    return other !== undefined && samePlace(other, grid);
  });
  if (isOneOfSeveral || (kindOf(row.type) === 'pointer' && kindOf(grid.type) === 'map')) return undefined;
  return {
    event: keep,
    row,
    object,
    loop,
    isGrid: (value) => value.kind === 'load' && samePlace(value.place, grid),
  };
}

function isSameRow(facts: Facts, row: Value, loop: Loop): boolean {
  if (row.kind !== 'slice') return isInvariant(facts, row, loop);
  const { operand, low } = row;
  const isSameArray =
    operand.kind === 'address' ? operand.place.kind === 'local' : isInvariant(facts, operand, loop);
  return isSameArray && !low && !row.high;
}

/** The collection that the target is an element of, or that is appended to. */
export function gridAround(target: Place, isAppendedTo: boolean): Place | undefined {
  if (isAppendedTo) return target;
  if (target.kind === 'element') return target.base;
  const collection = target.kind === 'sliceElement' ? target.slice : target.kind === 'mapEntry' && target.map;
  return collection && collection.kind === 'load' ? collection.place : undefined;
}

function fillingByRepeat(facts: Facts, event: CallEvent): Filling | undefined {
  const { fn } = facts;
  const { args, results } = event.call;
  const func = calledFunc(event.call);
  if (func?.name !== 'Repeat' || qualifiedName(func) !== 'slices.Repeat' || !args[0]) return undefined;
  const pattern = sourceOf(fn, args[0]);
  const parts = pattern.kind === 'sliceLiteral' && (integerOf(args[1]) ?? 2) > 1 ? pattern.parts : [];
  const row = parts.map(({ value }) => sourceOf(fn, value)).find((value) => rowObjectOf(facts, value));
  const object = row && rowObjectOf(facts, row);
  if (!row || !object) return undefined;
  const isResult = (value: Value): boolean => temporaryOf(sourceOf(fn, value)) === results[0];
  const holder = facts.byKind.write.find(({ store }) => store && isResult(store.value))?.place;
  const isGrid = (value: Value): boolean =>
    isResult(value) || (holder !== undefined && value.kind === 'load' && samePlace(value.place, holder));
  return { event, row, object, loop: undefined, isGrid };
}

/** A pointer counts only if it is new, since one from elsewhere is mostly shared on purpose. */
function rowObjectOf(facts: Facts, row: Value): MemoryObject | undefined {
  const kind = kindOf(row.type);
  if (kind !== 'slice' && kind !== 'map' && kind !== 'pointer') return undefined;
  const [cell, other] = targetsOf(facts.space, facts.contentsOf(row));
  if (!cell || other || cell.parent || cell.object.isSummaryNode) return undefined;
  return kind !== 'pointer' || cell.object.origin.kind === 'made' ? cell.object : undefined;
}
