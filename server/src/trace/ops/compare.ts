import type { ComparisonOperator } from '../../syntax/ast';
import type { Machine } from '../machine/machine';
import { runtimeFault } from '../machine/signals';
import { Cell } from '../memory/cell';
import { Reflected } from '../memory/reflected';
import type { Shape } from '../memory/shape';
import {
  Aggregate,
  Boxed,
  Complex,
  forEachPresent,
  partOf,
  settled,
  Unknown,
  type Val,
} from '../memory/value';
import type { BinaryOperation } from './arithmetic';
import { isInt } from './integers';
import { negation, type Truth, unknownEquals, unknownLess } from './symbolic';
import { isSamePlace } from './unsafe';

type Ordered = number | bigint | string;

const ORDERINGS = {
  '<': (a: Ordered, b: Ordered) => a < b,
  '<=': (a: Ordered, b: Ordered) => a <= b,
  '>': (a: Ordered, b: Ordered) => a > b,
  '>=': (a: Ordered, b: Ordered) => a >= b,
};

/** `shape` is that of the operands. */
export function comparison(operator: ComparisonOperator, shape: Shape): BinaryOperation {
  if (operator === '==') return (a, b, machine) => equal(machine, shape, a, b);
  if (operator === '!=') return (a, b, machine) => negation(machine, equal(machine, shape, a, b));
  const holds = ORDERINGS[operator];
  const swaps = operator === '>' || operator === '<=';
  return (a, b, machine) => {
    if (isOrdered(a) && isOrdered(b)) return holds(a, b);
    const less = swaps ? unknownLess(machine, b, a) : unknownLess(machine, a, b);
    return operator.endsWith('=') ? negation(machine, less) : less;
  };
}

export function isOrdered(value: Val): value is Ordered {
  return isInt(value) || typeof value === 'string';
}

export function equal(machine: Machine, shape: Shape, a: Val, b: Val): Truth {
  if (typeof a !== 'object' && typeof b !== 'object') return a === b;
  if (a instanceof Unknown) return unknownEquals(machine, a, b);
  if (b instanceof Unknown) return unknownEquals(machine, b, a);
  if (a instanceof Boxed && b instanceof Boxed) return equalBoxes(machine, a, b);
  if (a instanceof Aggregate && b instanceof Aggregate) return equalParts(machine, shape, a, b);
  if (a instanceof Complex && b instanceof Complex) return a.real === b.real && a.imaginary === b.imaginary;
  if (a === b || !(a instanceof Cell && b instanceof Cell)) return a === b;
  // Whether two things of size zero have the same address is the compiler's choice.
  if (isEmpty(a.shape)) return machine.unknown(machine.shapes.basic('bool'));
  return a.origin === b.origin && isSamePlace(a, b);
}

/** The parts in which two values of a struct or array type could differ. */
function indicesToCompare(shape: Shape, values: readonly Aggregate[]): number[] {
  if (shape.kind === 'struct') {
    return [...shape.fields.keys()].filter((index) => shape.fields[index]?.name !== '_');
  }
  const indices = new Set<number>();
  for (const { parts } of values) forEachPresent(parts, (_, index) => indices.add(index));
  // One of the elements that no value has written stands for all of them.
  let unwritten = 0;
  while (indices.has(unwritten)) unwritten++;
  if (unwritten < shape.length) indices.add(unwritten);
  return [...indices].sort((a, b) => a - b);
}

function isEmpty(shape: Shape): boolean {
  return shape.isAggregate && shape.size === 0;
}

function equalBoxes(machine: Machine, a: Boxed, b: Boxed): Truth {
  if (a instanceof Reflected && b instanceof Reflected) return equalReflected(machine, a, b);
  if (!a.shape.isResolved || !b.shape.isResolved) return machine.unknown(machine.shapes.basic('bool'));
  if (a.shape.identity !== b.shape.identity) return false;
  if (!a.shape.isComparable) throw runtimeFault(`comparing uncomparable type ${a.shape.name}`);
  return equal(machine, a.shape, settled(a.value), settled(b.value));
}

/** Two `reflect.Value`s of copies are equal if the runtime happens to share the memory of the copies. */
function equalReflected(machine: Machine, a: Reflected, b: Reflected): Truth {
  if (a.type.identity !== b.type.identity || a.cell !== b.cell || a.access !== b.access) return false;
  if (a === b || a.cell) return true;
  if (a.type.kind === 'pointer' && !a.type.model) return equal(machine, a.type, a.read(), b.read());
  return machine.unknown(machine.shapes.basic('bool'));
}

function equalParts(machine: Machine, shape: Shape, a: Aggregate, b: Aggregate): Truth {
  const indices = indicesToCompare(shape, [a, b]);
  machine.budget.spend(indices.length);
  let isOpen = false;
  for (const index of indices) {
    const [left, right] = [settled(partOf(a, shape, index)), settled(partOf(b, shape, index))];
    const same = equal(machine, shape.part(index), left, right);
    if (same === false) return false;
    isOpen ||= same !== true;
  }
  return isOpen ? machine.unknown(machine.shapes.basic('bool')) : true;
}
