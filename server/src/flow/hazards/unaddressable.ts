/** Compile errors about addresses, which the IR shows as places that cannot have one. */
import type { Address, Box, IrFunction, Place } from '../../ir/ir';
import { operationsOf, rootOf, valuesOf } from '../../ir/visit';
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
  const addresses = values.flatMap((address): Unaddressable[] => {
    if (address.kind !== 'address' || kindOf(address.place.type) === 'unknown') return [];
    const root = rootOf(address.place);
    const inMap = root.kind === 'mapEntry';
    if (!inMap && (root.kind !== 'local' || root.local.role !== 'temporary')) return [];
    const isSliced = values.some((value) => value.kind === 'slice' && value.operand === address);
    return isSliced ? [] : [{ kind: address.implicit ? 'method' : 'address', address, inMap }];
  });
  const stores = operationsOf(fn)
    .flatMap((operation) => (operation.kind === 'assign' ? operation.stores : []))
    .filter(({ target }) => target.kind !== 'mapEntry' && rootOf(target).kind === 'mapEntry')
    .map(({ target }): Unaddressable => ({ kind: 'store', place: target }));
  return [...addresses, ...stores];
}

export function missingPointerMethodsOf(fn: IrFunction): MissingPointerMethod[] {
  return valuesOf(fn).flatMap((box) => {
    const wanted = box.kind === 'box' ? underlying(box.type) : undefined;
    if (box.kind !== 'box' || wanted?.kind !== 'interface' || wanted.methods.length === 0) return [];
    const { type } = box.operand;
    if (type.kind === 'pointer' || type.kind === 'typeparam') return [];
    if (
      implementsInterface(type, box.type) !== false ||
      implementsInterface(pointerTo(type), box.type) !== true
    )
      return [];
    const method = wanted.methods.find(({ name, home }) => {
      const member = lookupMember(type, name, home?.pkg);
      return member?.kind === 'method' && member.method.receiver?.type.kind === 'pointer';
    });
    return method ? [{ box, method }] : [];
  });
}
