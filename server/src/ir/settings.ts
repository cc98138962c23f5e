import { MemoTable, remember } from '../base/memo';
import type { Variable } from '../types/entity';
import { withClosures } from './functions';
import type { IrFunction, Place, Store } from './ir';
import { operationsOf, rootOf, valuesOf } from './visit';

/** Everything that can give a local variable, or a part of it, a value. */
export interface Settings {
  /** Its declaration is among them, and for a result each `return` with values. */
  readonly stores: { readonly store: Store; readonly isReturn: boolean }[];
  addressTaken: boolean;
}

const settings = new MemoTable<IrFunction, Map<Variable | undefined, Settings>>();

/** Searches the whole declaration that the function is in, func literals included. */
export function settingsOf(fn: IrFunction, variable: Variable): Settings {
  if (fn.parent) return settingsOf(fn.parent, variable);
  return remember(settings, fn, findSettings).get(variable) ?? { stores: [], addressTaken: false };
}

function findSettings(outermost: IrFunction): Map<Variable | undefined, Settings> {
  const found = new Map<Variable | undefined, Settings>();
  const settingsAt = (place: Place): Settings => {
    const root = rootOf(place);
    const variable = root.kind === 'local' ? root.local.variable : undefined;
    const known = found.get(variable) ?? { stores: [], addressTaken: false };
    found.set(variable, known);
    return known;
  };
  for (const fn of withClosures(outermost)) {
    for (const operation of operationsOf(fn)) {
      if (operation.kind !== 'assign') continue;
      for (const store of operation.stores) {
        settingsAt(store.target).stores.push({ store, isReturn: operation.form === 'return' });
      }
    }
    for (const value of valuesOf(fn)) {
      if (value.kind === 'address') settingsAt(value.place).addressTaken = true;
    }
  }
  return found;
}
