/** One slice or map that is put in every element of another, and later written through one of them. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { CallEvent, FlowEvent, KeepEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell, MemoryObject } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { callSitesOf, factsNaming, variablesGiven } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { accumulates } from '../../flow/retention';
import { calledFunc } from '../../flow/summary/library';
import { allAfter, type EventTest, findAfter, reaches } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import { isInLoop, isInvariant } from '../../flow/variation';
import type { Loop, Place, Value } from '../../ir/ir';
import { integerOf, samePlace } from '../../ir/same';
import { sourceOf, temporaryOf } from '../../ir/temporaries';
import { contains } from '../../syntax/walk';
import { qualifiedName } from '../../types/names';
import { coreType, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { type CodeLocation, holderOf } from '../shared/writes-through';

export interface SharedRow {
  /** The keep in a loop, or the call of `slices.Repeat`. */
  readonly event: KeepEvent | CallEvent;
  readonly row: Value;
  readonly loop: Loop | undefined;
  readonly write: CodeLocation;
}

/** The one row, and the expressions for the collection that it is put in. */
interface Filling {
  readonly event: KeepEvent | CallEvent;
  readonly row: Value;
  readonly object: MemoryObject;
  readonly loop: Loop | undefined;
  isGrid(value: Value): boolean;
}

export function sharedRowsOf(cache: FactCache, facts: Facts): SharedRow[] {
  const fillings = [
    ...facts.byKind.keep.flatMap((keep) => fillingByLoop(facts, keep) ?? []),
    ...facts.byKind.call.flatMap((event) => fillingByRepeat(facts, event) ?? []),
  ];
  return fillings.flatMap((filling) => {
    const write = writeHere(cache, facts, filling) ?? writeElsewhere(cache, facts, filling);
    return write ? [{ ...filling, write }] : [];
  });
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

function gridAround(target: Place, isAppendedTo: boolean): Place | undefined {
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

/** The function, or a callee that it gives the collection, writes to the row by way of an element. */
function writeHere(
  cache: FactCache,
  facts: Facts,
  { event, row, object, loop, isGrid }: Filling,
): CodeLocation | undefined {
  const whole = row.kind === 'slice' ? row.operand : row;
  const named = whole.kind === 'load' || whole.kind === 'address' ? whole.place : undefined;
  const namesRow: EventTest = (other) =>
    other.kind === 'read' &&
    named !== undefined &&
    other.place !== undefined &&
    samePlace(other.place, named);
  const writesRow: EventTest = (other) =>
    other.kind === 'write' &&
    other.cell.object === object &&
    other.through !== undefined &&
    isPlainWrite(other) &&
    !eventsOfOperation(facts, other).some(namesRow);
  const isParted: EventTest = (other) =>
    !isFilling(other, event) &&
    (renews(other, object) || (replacesElement(other, isGrid) && !(loop && isInLoop(other, loop))));
  const write = allAfter(facts, event, writesRow, isParted).find(
    (candidate) =>
      comesThroughElement(facts, candidate, row.type) &&
      !isPartedEarlier(facts, event, candidate, isParted) &&
      hasWitness(cache, facts, [{ at: event }, { at: candidate, avoiding: isParted }]),
  );
  return write && { facts, node: write.node };
}

function isFilling({ at: { operation } }: FlowEvent, filling: FlowEvent): boolean {
  return (operation.kind === 'assign' || operation.kind === 'call') && contains(operation.node, filling.node);
}

/** A write that first gives the element a row of its own, when it finds the shared one there, is on some path only. */
function isPartedEarlier(facts: Facts, from: FlowEvent, write: FlowEvent, isParted: EventTest): boolean {
  const parting = findAfter(facts, from, isParted, (event) => event === write);
  return (
    parting !== undefined && parting.at.operation !== write.at.operation && reaches(facts, parting, write)
  );
}

function comesThroughElement(facts: Facts, write: FlowEvent, type: Type): boolean {
  if (write.at.cause) return true;
  return facts.byKind.read.some(
    (read) =>
      read.index < write.index &&
      read.cell.isRepeated() &&
      read.place !== undefined &&
      kindOf(read.place.type) === kindOf(type),
  );
}

function replacesElement(event: FlowEvent, isGrid: (value: Value) => boolean): boolean {
  const target = event.kind === 'write' && event.how !== 'grow' ? event.place : undefined;
  const grid = target && gridAround(target, false);
  return grid !== undefined && isGrid({ kind: 'load', place: grid, type: grid.type, node: grid.node });
}

/** The collection ends up in a field or is returned, and other code writes to an element's element. */
function writeElsewhere(cache: FactCache, facts: Facts, filling: Filling): CodeLocation | undefined {
  const { event, row, isGrid } = filling;
  const { fn } = facts;
  if (
    kindOf(row.type) === 'pointer' ||
    facts.byKind.write.some(
      (write) => write.index > event.index && !isFilling(write, event) && replacesElement(write, isGrid),
    )
  ) {
    return undefined;
  }
  const direct = event.kind === 'keep' ? holderOf(facts, event) : undefined;
  const inField = firstOf(direct ? [direct] : variablesGiven(fn, isGrid), (variable) => {
    const isVariable = (cell: Cell): boolean =>
      cell.parent
        ? fieldOfCell(cell) === variable
        : cell.object.origin.kind === 'global' && cell.object.origin.variable === variable;
    return firstOf(factsNaming(cache, variable), (other) =>
      other === facts ? undefined : writeToRow(other, isVariable),
    );
  });
  const returned = facts.byKind.keep.find(({ sink, values }) => sink === 'result' && values.some(isGrid));
  if (inField || !returned || !fn.func || !isCollection(returned.values[0]?.type)) return inField;
  return firstOf(callSitesOf(cache, fn.func), (site) =>
    writeToRow(
      site.facts,
      ({ object: { origin } }) => origin.kind === 'result' && site.event.call.results.includes(origin.local),
    ),
  );
}

function isCollection(type: Type | undefined): boolean {
  return type !== undefined && 'element' in coreType(type);
}

/** Undefined too where the function replaces rows, as one that copies on write does. */
function writeToRow(facts: Facts, holdsGrid: (cell: Cell) => boolean): CodeLocation | undefined {
  const isElement = (cell: Cell | undefined): boolean => {
    if (!cell?.parent || !cell.isRepeated()) return false;
    const holder = cell.parent.parent ? cell.parent : holderOfObject(cell.object);
    return holdsGrid(cell.parent) || (holder !== undefined && holdsGrid(holder));
  };
  const writes = facts.byKind.write.filter(isPlainWrite);
  if (writes.some(({ cell, how }) => how === 'set' && isElement(cell) && cell.step < 0)) return undefined;
  const write = writes.find(
    ({ cell, through }) =>
      isElement(holderOfObject(cell.object)) ||
      through?.atoms.some((atom) => atom.kind === 'symbol' && isElement(atom.cell)),
  );
  return write && { facts, node: write.node };
}

function holderOfObject({ origin }: MemoryObject): Cell | undefined {
  return origin.kind === 'pointee' || origin.kind === 'made' ? origin.holder : undefined;
}

function isPlainWrite({ imprecise, how, isSideEffect, cell }: WriteEvent): boolean {
  const isRoomy = cell.object.origin.kind === 'made' && cell.object.origin.site.kind === 'make';
  return !imprecise && (how !== 'extend' || isRoomy) && (!isSideEffect || how === 'set');
}
