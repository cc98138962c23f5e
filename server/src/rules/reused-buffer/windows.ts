/** The values that are windows on a buffer, and the expressions that they come from. */
import { type AtomTest, firstOf } from '../../flow/carrying';
import type { CallEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms } from '../../flow/memory/contents';
import { holdsReferences } from '../../flow/memory/references';
import { calledFunc } from '../../flow/summary/library';
import type { IrFunction, Local, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { definitionOf, sourceOf } from '../../ir/temporaries';
import { operandsOfValue, operationsOf, rootOf } from '../../ir/visit';
import { behaviourOf, purposeOf } from '../../library/lookup';
import { namedTypeName, qualifiedName } from '../../types/names';
import { coreType, holdsPointers } from '../../types/shape';
import type { Type } from '../../types/type';

/** How many variables and calls a value is followed back through. */
const MAX_DEPTH = 5;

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

/** The array behind the slice that a library method gives. */
export function arrayOfView({ space }: Facts, { call }: CallEvent): Cell | undefined {
  const [result] = call.results;
  return result && space.pointeeOf(space.result(result).cell);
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

/** The nearest value that passes the test, going back through operands, arguments and local variables. */
export function findSource(
  fn: IrFunction,
  values: readonly Value[],
  test: (value: Value) => boolean,
  isDeadEnd?: (value: Value) => boolean,
): Value | undefined {
  const seen = new Set<Value>();
  const search = (held: Value, depth: number): Value | undefined => {
    const value = sourceOf(fn, held);
    if (seen.has(value)) return undefined;
    seen.add(value);
    if (test(value)) return value;
    if (!holdsReferences(value.type) || isDeadEnd?.(value)) return undefined;
    const earlier = depth < MAX_DEPTH ? earlierValuesOf(fn, value) : [];
    return (
      firstOf(earlier, (other) => search(other, depth + 1)) ??
      firstOf(operandsOfValue(value), (operand) => search(operand, depth))
    );
  };
  return firstOf(values, (value) => search(value, 0));
}

function isFlatSlice({ type }: Value): boolean {
  const shape = coreType(type);
  return shape.kind === 'slice' && !holdsPointers(shape.element);
}

function earlierValuesOf(fn: IrFunction, value: Value): readonly Value[] {
  const root = value.kind === 'load' || value.kind === 'address' ? rootOf(value.place) : undefined;
  const named = root?.kind === 'local' ? [root.local] : [];
  const locals = value.kind === 'closure' ? value.captured : named;
  return locals.flatMap((local) => {
    if (local.variable) return settingsOf(fn, local.variable).stores.map(({ store }) => store.value);
    const definition = definitionOf(fn, local);
    if (definition?.kind === 'assign') return definition.stores.map((store) => store.value);
    return definition?.kind === 'call' ? definition.args : [];
  });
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
