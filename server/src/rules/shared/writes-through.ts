/** Where code writes through a pointer that a function left in a field or returned. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { KeepEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { initialValueOf } from '../../flow/origins';
import { callSitesOf, factsNaming, loadedVariable, variableOf } from '../../flow/package-uses';
import { type EventTest, findAfter } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import { sourceOf } from '../../ir/temporaries';
import { rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Func, Variable } from '../../types/entity';

/** A place in any function. */
export interface CodeLocation {
  readonly facts: Facts;
  readonly node: Node;
}

/** The field or global that a keep stores in: as the whole of it, as an entry, or by appending. */
export function holderOf(facts: Facts, keep: KeepEvent): Variable | undefined {
  const target = firstOf(eventsOfOperation(facts, keep), (event) =>
    event.kind === 'write' ? event.store?.target : undefined,
  );
  if (target?.kind === 'mapEntry') return loadedVariable(target.map);
  return target?.kind === 'sliceElement' ? loadedVariable(target.slice) : target && variableOf(target);
}

/** The field or global is the pointer, or a slice or map of such pointers. */
export function writeThroughField(cache: FactCache, variable: Variable): CodeLocation | undefined {
  const isVariable = (cell: Cell): boolean =>
    cell.parent
      ? fieldOfCell(cell) === variable
      : cell.object.origin.kind === 'global' && cell.object.origin.variable === variable;
  return firstOf(factsNaming(cache, variable), (facts) => {
    const write = facts.byKind.write.find(
      (event) =>
        (isFieldWrite(event) && isReachedFrom(event.cell, isVariable)) ||
        isThroughEntry(facts, event, variable),
    );
    return write && { facts, node: write.node };
  });
}

/** The result is the pointer, or a slice or map of such pointers. */
export function writeThroughResult(cache: FactCache, func: Func): CodeLocation | undefined {
  return firstOf(callSitesOf(cache, func), ({ facts, event }) => {
    const isResult = ({ object: { origin } }: Cell): boolean =>
      origin.kind === 'result' && event.call.results.includes(origin.local);
    const write = facts.byKind.write.find(
      (other) => isFieldWrite(other) && isReachedFrom(other.cell, isResult) && !isCopiedOn(facts, other),
    );
    return write && { facts, node: write.node };
  });
}

/** The changed copy is copied on as a whole, as in `s[i] = *best`. */
export function isCopiedOn(facts: Facts, write: WriteEvent): boolean {
  const copiesOut: EventTest = (event) =>
    event.kind === 'read' &&
    event.use === 'copy' &&
    event.cell === write.cell.object.root &&
    event.through !== undefined &&
    event.at.operation.kind === 'assign';
  return findAfter(facts, write, copiesOut) !== undefined;
}

/** What the entries of a field point to lies past the depth at which cells are told apart, so this goes by the code. */
function isThroughEntry({ fn }: Facts, { place }: WriteEvent, collection: Variable): boolean {
  const root = place && rootOf(place);
  const pointer = root?.kind === 'deref' ? initialValueOf(fn, root.pointer) : undefined;
  const entry = pointer?.kind === 'load' ? pointer.place : undefined;
  if (entry?.kind !== 'mapEntry' && entry?.kind !== 'sliceElement') return false;
  return loadedVariable(sourceOf(fn, entry.kind === 'mapEntry' ? entry.map : entry.slice)) === collection;
}

/** It changes what a pointer points to, and not the slice or map that holds pointers. */
function isFieldWrite({ cell, imprecise, how }: WriteEvent): boolean {
  return !imprecise && how !== 'extend' && (cell.steps[0] ?? 0) >= 0;
}

function isReachedFrom({ object: { origin } }: Cell, isStart: (cell: Cell) => boolean): boolean {
  const holder = origin.kind === 'pointee' || origin.kind === 'made' ? origin.holder : undefined;
  if (!holder) return false;
  return (
    isStart(holder) || (holder.steps.length === 1 && holder.isRepeated() && isReachedFrom(holder, isStart))
  );
}
