import { outermost } from '../flow/facts';
import type { IrFunction } from '../ir/ir';
import { quote } from './code';

/** A func literal goes by the name of the declaration that it is in. */
export function functionCode(fn: IrFunction): string {
  const { func, name } = outermost(fn);
  return quote(func?.name ?? name);
}
