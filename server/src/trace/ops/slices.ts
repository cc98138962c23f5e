import type { Node } from '../../syntax/ast';
import type { Machine } from '../machine/machine';
import { runtimeFault, Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import {
  Aggregate,
  type Int,
  settled,
  type Site,
  SliceValue,
  Unknown,
  type Val,
  zeroOf,
} from '../memory/value';
import { checkedIndex } from './bounds';
import { grownCapacity } from './growth';
import { foreignCell } from './pointers';
import { chooseInteger, lengthOfUnknown } from './symbolic';

/** How many elements an unknown slice is taken to have: enough to show a loop going round. */
const USUAL_LENGTH = 2;
const LARGEST_ALLOCATION = 2 ** 48;
const PART_BYTES = 8;
const WORK_OF_NEW_CELL = 1.25;

/** `parts` may be sparse. */
export function newSlice(
  machine: Machine,
  element: Shape,
  site: Site,
  parts: readonly (Val | undefined)[],
  length = parts.length,
  capacity = length,
): SliceValue {
  const array = machine.allocate(machine.shapes.arrayOf(element, capacity), site, new Aggregate(parts));
  return new SliceValue(array, 0, length, capacity);
}

export function makeSlice(
  machine: Machine,
  element: Shape,
  site: Site,
  length: Int,
  capacity: Int,
): SliceValue {
  const size = element.size ?? 1;
  const isValid = (amount: Int): boolean => amount >= 0 && Number(amount) * size <= LARGEST_ALLOCATION;
  if (!isValid(length)) throw runtimeFault('makeslice: len out of range');
  if (!isValid(capacity) || capacity < length) throw runtimeFault('makeslice: cap out of range');
  machine.budget.admit(Number(capacity) * Math.max(size, 1));
  return newSlice(machine, element, site, [], Number(length), Number(capacity));
}

/** A slice whose length the path needs. `node` is its expression, and `atLeast` avoids a panic. */
export function sliceOf(
  machine: Machine,
  value: Val,
  node: Node | undefined,
  atLeast = 0,
): SliceValue | null {
  if (value === null || value instanceof SliceValue) return value;
  const current = settled(value);
  if (current !== value) return sliceOf(machine, current, node, atLeast);
  if (!(value instanceof Unknown) || !node) throw new Undecided('an unknown slice');
  const length = decideLength(machine, value, node, atLeast);
  return close(machine, value, length, Math.max(length, atLeast));
}

export function elementOf(machine: Machine, value: Val, node: Node, index: Val, indexNode: Node): Cell {
  if (value instanceof Unknown && typeof index === 'number' && index >= 0 && machine.isShown) {
    const length = lengthOfUnknown(machine, value);
    if (length instanceof Unknown ? index < length.max : index < Number(length)) {
      machine.distrust('An unknown slice is taken to be long enough.');
      if (length instanceof Unknown) length.min = Math.max(length.min, index + 1);
      return backingArray(machine, value).part(index);
    }
  }
  const slice = sliceOf(machine, value, node, 1);
  const position = checkedIndex(machine, index, indexNode, slice?.length ?? 0);
  if (!slice) throw new Undecided('a nil slice');
  return slice.array.part(slice.offset + position);
}

export function elementsOf(machine: Machine, slice: SliceValue | null, length = slice?.length ?? 0): Val[] {
  if (!slice) return [];
  machine.budget.strain(length >> 3);
  machine.budget.spend(length >> 2);
  machine.budget.reserve(length);
  const elements = new Array<Val>(length);
  for (let index = 0; index < length; index++) elements[index] = slice.array.readPart(slice.offset + index);
  return elements;
}

export function writeElements(
  machine: Machine,
  slice: SliceValue,
  start: number,
  values: readonly Val[],
): void {
  const { array } = slice;
  machine.budget.strain(values.length * WORK_OF_NEW_CELL);
  machine.budget.spend(values.length >> 1);
  values.forEach((value, index) => {
    const cell = array.part(slice.offset + start + index);
    cell.write(value, machine.now);
    // So that the path ends as soon as the cells take too much memory.
    machine.budget.spend(0);
  });
}

export function clearSlice(machine: Machine, slice: SliceValue): void {
  const { array, length } = slice;
  if (length === array.shape.length) {
    array.write(zeroOf(array.shape), machine.now);
    return;
  }
  machine.budget.spend(length);
  writeElements(machine, slice, 0, new Array<Val>(length).fill(zeroOf(array.shape.element)));
}

/** Before appending to an unknown slice: whether it has room decides who sees the new elements. */
export function appendBase(machine: Machine, value: Val, node: Node, extra: number): SliceValue | null {
  const current = settled(value);
  if (!(current instanceof Unknown)) return sliceOf(machine, current, node);
  const length = decideLength(machine, current, node, 0);
  const isFull = machine.assumptions.decide(node, true, (code, outcome) => [
    { code },
    outcome ? ' has no spare capacity' : ' has spare capacity',
  ]);
  return close(machine, current, length, isFull ? length : length + extra);
}

/** The array that an append makes. */
export interface NewArray {
  readonly site: Site;
  readonly capacity: number;
}

/** `onStack` gives the array for a new length, if the compiler has one ready. */
export function append(
  machine: Machine,
  element: Shape,
  site: Site,
  base: SliceValue | null,
  values: readonly Val[],
  onStack?: (length: number) => NewArray | undefined,
): SliceValue | null {
  if (values.length === 0) return base;
  const length = (base?.length ?? 0) + values.length;
  if (base && length <= base.capacity) {
    writeElements(machine, base, base.length, values);
    return new SliceValue(base.array, base.offset, length, base.capacity);
  }
  machine.budget.reserve(length * PART_BYTES);
  const array = onStack?.(length) ?? heapArray(machine, element, site, base, length);
  const elements = elementsOf(machine, base).concat(values);
  const grown = newSlice(machine, element, array.site, elements, length, array.capacity);
  if (base && machine.isShown) base.array.origin.outgrown = { step: machine.now, from: base, to: grown };
  return grown;
}

function heapArray(
  machine: Machine,
  element: Shape,
  site: Site,
  base: SliceValue | null,
  length: number,
): NewArray {
  const capacity = grownCapacity(element, base?.capacity ?? 0, length);
  return { site, capacity: element.size === undefined ? capacity + machine.choose(1, 'capacity') : capacity };
}

function decideLength(machine: Machine, value: Unknown, node: Node, atLeast: number): number {
  if (!machine.isShown) throw new Undecided('an unknown slice');
  const length = lengthOfUnknown(machine, value);
  if (!(length instanceof Unknown)) return Number(length);
  const describe = (chosen: number): string => (chosen === 1 ? ' has 1 element' : ` has ${chosen} elements`);
  return chooseInteger(machine, length, {
    node,
    low: atLeast,
    high: Infinity,
    preferred: USUAL_LENGTH,
    describe,
  });
}

function close(machine: Machine, value: Unknown, length: number, capacity: number): SliceValue {
  const slice = new SliceValue(backingArray(machine, value), 0, length, capacity);
  value.resolve(slice, machine.now, true);
  return slice;
}

function backingArray(machine: Machine, value: Unknown): Cell {
  value.array ??= foreignCell(machine, machine.shapes.arrayOf(value.shape.element, undefined), value.source);
  return value.array;
}
