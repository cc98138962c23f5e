/** The sizes, in bytes, at which gc changes its mind. */
import type { Local } from '../ir/ir';
import { sizeOf, wordSizeOf } from '../types/layout';
import { coreType, holdsPointers } from '../types/shape';
import type { Type } from '../types/type';
import type { BuildTarget } from '../workspace/package';

const maxStackVariable = 128 * 1024;
export const maxStackAllocation = 64 * 1024;
export const maxStackBox = 1024;
export const maxCaptureByValue = 128;
const maxRegisters = 4;

export function exceeds(type: Type, limit: number, target: BuildTarget): boolean {
  return (sizeOf(type, target) ?? 0) > limit;
}

/** Parameters and results are on the stack whatever their size. */
export function isHugeVariable({ variable, type }: Local, target: BuildTarget): boolean {
  return variable?.role === 'local' && exceeds(type, maxStackVariable, target);
}

/** A variable of such a type needs no place in memory, unless its address is taken. */
export function fitsInRegisters(type: Type, target: BuildTarget): boolean {
  if ((sizeOf(type, target) ?? Infinity) > maxRegisters * wordSizeOf(target)) return false;
  const core = coreType(type);
  if (core.kind === 'array') return (core.length ?? 0) <= 1 && fitsInRegisters(core.element, target);
  if (core.kind !== 'struct') return true;
  return (
    core.fields.length <= maxRegisters && core.fields.every((field) => fitsInRegisters(field.type, target))
  );
}

/** Such a value is itself the data word of an interface, which holds any other by a pointer to a copy. */
export function isPointerShaped(type: Type, target: BuildTarget): boolean {
  const core = coreType(type);
  return sizeOf(core, target) === wordSizeOf(target) && holdsPointers(core);
}
