/** Compile errors about addresses, which the IR shows as places that cannot have one. */
import type { Address, Box, IrFunction, Place } from '../../ir/ir';
import { operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { flatMapped } from '../../syntax/lists';
import type { Func } from '../../types/entity';
import { implementsInterface, lookupMember } from '../../types/members';
import { kindOf, underlying } from '../../types/shape';
import { pointerTo } from '../../types/universe';

export type Unaddressable =
  | { readonly kind: 'address' | 'method'; readonly address: Address; readonly inMap: boolean }
  | { readonly kind: 'store'; readonly place: Place };

export interface MissingPointerMethod {
  readonly box: Box;
  /** One method that only the pointer has. */
  readonly method: Func;
}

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
  const stores = flatMapped(operationsOf(fn), (operation) =>
    operation.kind === 'assign' ? operation.stores : [],
  )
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

export function missingPointerMethodsOf(fn: IrFunction): MissingPointerMethod[] {
  const boxes = valuesOf(fn).filter((value) => value.kind === 'box');
  return boxes.flatMap((box) => {
    const wanted = underlying(box.type);
    if (wanted.kind !== 'interface' || wanted.methods.length === 0) return [];
    const { type } = box.operand;
    if (type.kind === 'pointer' || type.kind === 'typeparam') return [];
    if (
      implementsInterface(type, box.type) !== false ||
      implementsInterface(pointerTo(type), box.type) !== true
    ) {
      return [];
    }
    const method = wanted.methods.find(({ name, home }) => {
      const member = lookupMember(type, name, home?.pkg);
      return member?.kind === 'method' && member.method.receiver?.type.kind === 'pointer';
    });
    return method ? [{ box, method }] : [];
  });
}
