import type { Slice, Value } from '../../ir/ir';
import type { Machine } from '../machine/machine';
import type { Instance } from '../machine/program';
import type { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import { type Int, SliceValue, Unknown, type Val } from '../memory/value';
import { Window } from '../memory/window';
import { type Bounds, checkBounds, integerIn } from '../ops/bounds';
import { pointee } from '../ops/pointers';
import { sliceOf } from '../ops/slices';
import { compileValue, type Evaluator } from './values';

/** Low, high and max, where they are written. */
type Written = readonly (Val | undefined)[];

export function compileSlice(code: Instance, value: Slice): Evaluator {
  const operand = compileValue(code, value.operand);
  const evaluators = [value.low, value.high, value.max].map((bound) => bound && compileValue(code, bound));
  const shape = code.shapeOf(value.operand.type);
  return (frame) => {
    const sliced = operand(frame);
    const written = evaluators.map((evaluate) => evaluate?.(frame));
    if (shape.kind === 'string') return substring(frame.machine, value, shape, sliced, written);
    return window(frame.machine, value, shape, sliced, written);
  };
}

function substring(machine: Machine, value: Slice, shape: Shape, text: Val, written: Written): Val {
  if (typeof text !== 'string' || written.some((bound) => bound instanceof Unknown)) {
    machine.distrust('The bounds of a substring are taken to be in range.');
    return machine.unknown(shape);
  }
  const bounds = boundsOf(machine, value, written, text.length, text.length);
  checkBounds(bounds, text.length, 'length');
  return text.slice(Number(bounds.low), Number(bounds.high));
}

function window(machine: Machine, value: Slice, shape: Shape, sliced: Val, written: Written): Val {
  const isArray = shape.kind === 'pointer';
  const furthest = Math.max(0, ...written.filter((bound) => typeof bound === 'number'));
  const whole = isArray
    ? allOf(pointee(machine, sliced), shape.element.length)
    : sliceOf(machine, sliced, value.operand.node, furthest);
  const length = whole?.length ?? 0;
  // The end of an array that came from elsewhere is not known.
  const isOpen = whole?.array.shape.core.kind === 'array' && whole.array.shape.core.length === undefined;
  const capacity = Math.max(whole?.capacity ?? 0, isOpen ? furthest : 0);
  const bounds = boundsOf(machine, value, written, length, capacity);
  checkBounds(bounds, capacity, isArray ? 'length' : 'capacity');
  if (!whole) return null;
  const low = Number(bounds.low);
  return new SliceValue(
    whole.array,
    whole.offset + low,
    Number(bounds.high) - low,
    Number(bounds.max ?? capacity) - low,
  );
}

function allOf(array: Cell, length: number): SliceValue {
  if (array instanceof Window) return new SliceValue(array.array, array.offset, length, length);
  return new SliceValue(array, 0, length, length);
}

function boundsOf(
  machine: Machine,
  value: Slice,
  [low, high, max]: Written,
  length: number,
  capacity: number,
): Bounds {
  const bound = (
    given: Val | undefined,
    source: Value | undefined,
    top: Int,
    preferred: number,
  ): Int | undefined =>
    given === undefined || !source
      ? undefined
      : integerIn(machine, given, source.node, 0, Number(top), preferred);
  const limit = bound(max, value.max, capacity, capacity);
  const end = bound(high, value.high, limit ?? capacity, length) ?? length;
  return { low: bound(low, value.low, end, 0) ?? 0, high: end, max: limit };
}
