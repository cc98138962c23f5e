import type { Expr } from '../syntax/ast';
import { identical } from '../types/identity';
import { lookupMember } from '../types/members';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import { byteType, sliceOf } from '../types/universe';
import type { Change } from './change';
import { qualify } from './imports';
import { isAssignable } from './places';
import { refuse } from './refusal';
import type { Site } from './site';
import { builtin, spellType } from './spell';
import { hasBytesClone, hasPackageSlices } from './versions';

/** Whether the type declares a `Clone` that gives a value of the type again. */
export function hasCloneMethod(site: Site, type: Type, isAddressable = false): boolean {
  const selection = lookupMember(type, 'Clone', site.pkg);
  if (selection?.kind !== 'method') return false;
  const needsAddress = selection.method.receiver?.type.kind === 'pointer' && type.kind !== 'pointer';
  if (needsAddress && !isAddressable) return false;
  const { params, results } = selection.signature;
  return (
    params.length === 0 && results.length === 1 && results.every((result) => identical(result.type, type))
  );
}

/** What to put before and after a slice or a map to get one with its own elements. */
export function cloneCall(change: Change, site: Site, offset: number, type: Type): [string, string] {
  const call = (path: string): [string, string] => [`${qualify(change, site, offset, path, 'Clone')}(`, ')'];
  const { kind } = coreType(type);
  if (kind === 'map') return hasPackageSlices(site) ? call('maps') : refuse('`maps.Clone` needs Go 1.21');
  if (kind !== 'slice') refuse('only a slice or a map can be cloned');
  if (identical(type, sliceOf(byteType)) && hasBytesClone(site)) return call('bytes');
  if (hasPackageSlices(site)) return call('slices');
  return [`${builtin(site, offset, 'append')}(${spellType(change, site, offset, type)}(nil), `, '...)'];
}

export function cloneStatement(change: Change, site: Site, place: Expr): string {
  if (!isAssignable(site, place)) refuse(`${site.quote(place)} cannot be assigned to`);
  const [open, close] = cloneCall(
    change,
    site,
    place.start,
    site.variableOf(place)?.type ?? site.info.typeOf(place),
  );
  return `${site.text(place)} = ${open}${site.text(place)}${close}`;
}
