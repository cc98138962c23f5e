/** Compile errors about addresses, which the IR shows as places that cannot have one. */
import type { Address, IrFunction, Place } from '../../ir/ir';
import { operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';

export type Unaddressable =
  | { readonly kind: 'address' | 'method'; readonly address: Address; readonly inMap: boolean }
  | { readonly kind: 'store'; readonly place: Place };

export function unaddressablesOf(fn: IrFunction): Unaddressable[] {
  const values = valuesOf(fn);
  const addresses = values
    .filter((value) => value.kind === 'address')
    .filter(
      (address) =>
        hasNoAddress(address.place) &&
        !values.some((value) => value.kind === 'slice' && value.operand === address),
    )
    .map((address): Unaddressable => ({
      kind: address.implicit ? 'method' : 'address',
      address,
      inMap: rootOf(address.place).kind === 'mapEntry',
    }));
  const stores = operationsOf(fn)
    .flatMap((operation) => (operation.kind === 'assign' ? operation.stores : []))
    .filter(({ target }) => isInsideEntry(target))
    .map(({ target }): Unaddressable => ({ kind: 'store', place: target }));
  return [...addresses, ...stores];
}

function hasNoAddress(place: Place): boolean {
  const root = rootOf(place);
  const isValue = root.kind === 'mapEntry' || (root.kind === 'local' && root.local.role === 'temporary');
  return isValue && kindOf(place.type) !== 'unknown';
}

function isInsideEntry(place: Place): boolean {
  return place.kind !== 'mapEntry' && rootOf(place).kind === 'mapEntry';
}
