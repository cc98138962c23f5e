/** Where a value was made, as far as that is certain. */
import type { IrFunction, Value } from '../ir/ir';
import { settingsOf } from '../ir/settings';
import { sourceOf } from '../ir/temporaries';
import type { Facts } from './interpret/analyse';

/** The one `make`, literal, slicing or zero value that a slice comes from on every path. */
export function soleOriginOf(facts: Facts, slice: Value): Value | undefined {
  const [atom, other] = facts.contentsOf(slice).atoms;
  const site = !other && (atom?.kind === 'ref' || atom?.kind === 'nil') ? atom.site : undefined;
  return site?.kind === 'call' ? undefined : site;
}

/** For a local that is set only where it is declared, the value that it got there. Any other value is itself. */
export function initialValueOf(fn: IrFunction, held: Value): Value {
  const value = sourceOf(fn, held);
  const variable =
    value.kind === 'load' && value.place.kind === 'local' ? value.place.local.variable : undefined;
  if (variable?.role !== 'local') return value;
  const { stores, addressTaken } = settingsOf(fn, variable);
  const [first, second] = stores;
  return first?.store.declares && !second && !addressTaken ? sourceOf(fn, first.store.value) : value;
}

/** For a local variable, all that it is ever assigned. */
export function valuesGiven(fn: IrFunction, value: Value): Value[] {
  const variable =
    value.kind === 'load' && value.place.kind === 'local' ? value.place.local.variable : undefined;
  return variable ? settingsOf(fn, variable).stores.map(({ store }) => sourceOf(fn, store.value)) : [];
}
