/** The values that are windows on a buffer, and the expressions that they come from. */
import type { AtomTest } from '../../flow/carrying';
import type { CallEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms, targetsOf } from '../../flow/memory/contents';
import { findSource } from '../../flow/sources';
import { calledFunc } from '../../flow/summary/library';
import type { IrFunction, Local, Value } from '../../ir/ir';
import { operationsOf } from '../../ir/visit';
import { behaviourOf, purposeOf } from '../../library/lookup';
import { namedTypeName, qualifiedName } from '../../types/names';
import { coreType, holdsPointers, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';

export function isByteSlice(type: Type): boolean {
  const shape = coreType(type);
  const element = shape.kind === 'slice' ? coreType(shape.element) : undefined;
  return element?.kind === 'basic' && element.name === 'uint8';
}

export function isBytesBuffer(type: Type): boolean {
  return type.kind === 'pointer' && namedTypeName(type.element) === 'bytes.Buffer';
}

export function isViewCall({ call }: CallEvent): boolean {
  return behaviourOf(calledFunc(call))?.view === true;
}

/** The array behind the slice that a call gives, where nothing else is known of it. */
export function arrayOfResult({ space }: Facts, { call }: CallEvent): Cell | undefined {
  const [result] = call.results;
  return result && space.pointeeOf(space.result(result).cell);
}

/** By convention, `strconv.AppendInt` and its kin give back their first slice, grown. These are its arrays. */
export function arraysAppendedToBy(facts: Facts, { call }: CallEvent): readonly Cell[] {
  const func = calledFunc(call);
  const appends = func?.home?.pkg.origin === 'standard' && func.name.startsWith('Append');
  const base = appends ? call.args.find(({ type }) => kindOf(type) === 'slice') : undefined;
  return base ? targetsOf(facts.space, facts.contentsOf(base)) : [];
}

/** Widens a test to the readers that the function puts over that memory, and the parts that an iterator gives. */
export function withReaders(facts: Facts, isMemory: AtomTest): AtomTest {
  const results = new Set<Local>();
  const test: AtomTest = (atom) => {
    const result = resultThatIs(atom);
    return isMemory(atom) || (result !== undefined && results.has(result));
  };
  for (const { call, args } of facts.byKind.call) {
    const func = calledFunc(call);
    const [result] = call.results;
    if (!func || !result || !args.some((arg) => allAtoms(arg).some(test))) continue;
    if (purposeOf(qualifiedName(func)) === 'streams') results.add(result);
    if (behaviourOf(func)?.yields !== undefined) {
      for (const part of yieldedBy(facts.fn, result)) results.add(part);
    }
  }
  return test;
}

/** The slice among the values, or among those that they are made from, that is on the memory itself. */
export function windowIn(facts: Facts, values: readonly Value[], isMemory: AtomTest): Value | undefined {
  const isWindow = (value: Value): boolean =>
    isFlatSlice(value) && facts.contentsOf(value).atoms.some(isMemory);
  // Any other such slice is a copy.
  return findSource(facts.fn, values, isWindow, isFlatSlice);
}

function isFlatSlice({ type }: Value): boolean {
  const shape = coreType(type);
  return shape.kind === 'slice' && !holdsPointers(shape.element);
}

function resultThatIs(atom: Atom): Local | undefined {
  const origin = atom.kind === 'symbol' || atom.kind === 'ref' ? atom.cell.object.origin : undefined;
  if (origin?.kind === 'made') return origin.site.kind === 'call' ? origin.site.results[0] : undefined;
  return origin?.kind === 'result' ? origin.local : undefined;
}

function yieldedBy(fn: IrFunction, iterator: Local): Local[] {
  return operationsOf(fn).flatMap((operation) =>
    operation.kind === 'iterate' && operation.node.subject === iterator.node
      ? operation.iteration.results
      : [],
  );
}
