/** Calls of `slices.Delete` and its kin, which change a slice in place and give it back with another length. */
import type { Call, IrFunction, Value } from '../ir/ir';
import type { Resizing } from '../library/facts';
import { resizingOf } from '../library/lookup';
import { kindOf } from '../types/shape';
import { qualifiedCalleeOf } from './callee-names';

export interface Resize {
  readonly call: Call;
  /** `Delete`, without its package. */
  readonly name: string;
  readonly how: Resizing;
  readonly slice: Value;
}

export function resizeOf(fn: IrFunction, call: Call): Resize | undefined {
  const [slice] = call.args;
  const mayBeSlice = slice !== undefined && ['slice', 'unknown'].includes(kindOf(slice.type));
  const name = mayBeSlice && call.mode === 'call' ? qualifiedCalleeOf(fn.info, call.node) : undefined;
  const how = name === undefined ? undefined : resizingOf(name);
  return slice && name && how ? { call, name: name.slice(name.lastIndexOf('.') + 1), how, slice } : undefined;
}
