import type { Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import type { Shape } from '../memory/shape';
import { Complex, SliceValue, Unknown, type Val } from '../memory/value';
import { isOrdered } from './compare';
import { bytesOf } from './convert';
import { lengthOfMap } from './maps';
import { lengthOfUnknown, unknownCount } from './symbolic';
import { movePointer, sliceFrom } from './unsafe';

/** `shape` is the first operand's. It gives undefined when the result is unknown. */
type Intrinsic = (machine: Machine, operands: readonly Val[], shape: Shape) => Val | undefined;

const INTRINSICS: Record<string, Intrinsic> = {
  len: (machine, [value = null], shape) => arrayLength(shape) ?? lengthOf(machine, value),
  cap: (machine, [value = null], shape) => arrayLength(shape) ?? capacityOf(machine, value),
  min: (_, operands) => extreme(operands, Math.min, (a, b) => a < b),
  max: (_, operands) => extreme(operands, Math.max, (a, b) => a > b),
  real: (_, [value]) => (value instanceof Complex ? value.real : undefined),
  imag: (_, [value]) => (value instanceof Complex ? value.imaginary : undefined),
  complex: (_, [real, imaginary]) =>
    typeof real === 'number' && typeof imaginary === 'number' ? new Complex(real, imaginary) : undefined,
  'unsafe.Add': movePointer,
  'unsafe.Sizeof': (_machine, _operands, shape) => shape.size,
  'unsafe.Slice': sliceFrom,
  'unsafe.SliceData': (_, [value]) =>
    value instanceof SliceValue ? value.array.part(value.offset) : undefined,
  'unsafe.String': (machine, [first, length]) => {
    if (length === 0) return '';
    if (!(first instanceof Cell) || !first.parent || typeof length !== 'number') return undefined;
    return bytesOf(machine, new SliceValue(first.parent, first.index, length, length));
  },
};

export function intrinsic(name: string): Intrinsic {
  return (
    INTRINSICS[name] ??
    ((machine) => {
      if (!machine.isShown) throw new Undecided(name);
      machine.distrust({ code: name }, ' is not followed.');
      return undefined;
    })
  );
}

function arrayLength(shape: Shape): number | undefined {
  const { core } = shape.kind === 'pointer' ? shape.element : shape;
  return core.kind === 'array' ? core.length : undefined;
}

function lengthOf(machine: Machine, value: Val): Val {
  if (typeof value === 'string' || value instanceof SliceValue) return value.length;
  if (value === null || (value instanceof Channel && value.hidesBuffer)) return 0;
  if (value instanceof GoMap) return lengthOfMap(machine, value);
  if (value instanceof Channel && value.outside === undefined) return value.buffer.size;
  return value instanceof Unknown ? lengthOfUnknown(machine, value) : unknownCount(machine);
}

function capacityOf(machine: Machine, value: Val): Val {
  if (value === null || (value instanceof Channel && value.hidesBuffer)) return 0;
  const capacity = value instanceof SliceValue || value instanceof Channel ? value.capacity : undefined;
  return capacity ?? unknownCount(machine);
}

/** `ofNumbers` treats NaN and the two zeros as Go does. */
function extreme(
  operands: readonly Val[],
  ofNumbers: (...values: number[]) => number,
  beats: (a: number | bigint | string, b: number | bigint | string) => boolean,
): Val | undefined {
  if (operands.length === 0 || !operands.every(isOrdered)) return undefined;
  if (operands.every((value) => typeof value === 'number')) return ofNumbers(...operands);
  return operands.reduce((best, value) => (beats(value, best) ? value : best));
}
