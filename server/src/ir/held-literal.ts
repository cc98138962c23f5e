import type { IrFunction, Value } from './ir';
import { settingsOf } from './settings';
import { sourceOf } from './temporaries';

/** The func literal that a value is, or that is all which its local variable is ever given. */
export function literalHeldBy(fn: IrFunction, value: Value): IrFunction | undefined {
  const source = sourceOf(fn, value);
  if (source.kind === 'closure') return source.fn;
  const variable = source.kind === 'load' && source.place.kind === 'local' && source.place.local.variable;
  if (!variable || variable.role !== 'local') return undefined;
  const { stores, addressTaken } = settingsOf(fn, variable);
  const [only, other] = stores.map(({ store }) => store.value).filter(({ kind }) => kind !== 'zero');
  return only?.kind === 'closure' && !other && !addressTaken ? only.fn : undefined;
}
