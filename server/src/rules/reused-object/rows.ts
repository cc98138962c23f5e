/** One slice or map that is put in every element of another, and later written through one of them. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell, MemoryObject } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { callSitesOf, factsNaming, variablesGiven } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { allAfter, type EventTest, findAfter, reaches } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import { isInLoop } from '../../flow/variation';
import type { Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { contains } from '../../syntax/walk';
import { coreType, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { type CodeLocation, holderOf } from '../shared/writes-through';
import { type Filling, fillingsOf, gridAround } from './fillings';

export interface SharedRow extends Filling {
  readonly write: CodeLocation;
}

export function sharedRowsOf(cache: FactCache, facts: Facts): SharedRow[] {
  return fillingsOf(facts).flatMap((filling) => {
    const write = writeHere(cache, facts, filling) ?? writeElsewhere(cache, facts, filling);
    return write ? [{ ...filling, write }] : [];
  });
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

/** Code that copies on write gives the element a row of its own on some paths only. */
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
  const isRefilled = facts.byKind.write.some(
    (write) => write.index > event.index && !isFilling(write, event) && replacesElement(write, isGrid),
  );
  if (isRefilled || kindOf(row.type) === 'pointer') return undefined;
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
