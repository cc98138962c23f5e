import { categoryOf, isUntyped, isUntypedNil, defaultType, type Category } from './basics';
import { identical } from './identity';
import { implementsInterface } from './members';
import { constraintOf, hasUnknown, isInterface, underlying } from './shape';
import type { Type, TypeParam } from './type';

const nilableKinds = new Set<Type['kind']>(['pointer', 'slice', 'map', 'chan', 'func', 'interface']);
const numericCategories = new Set<Category | undefined>(['signed', 'unsigned', 'float', 'complex']);

/** Undefined when something unresolved could decide it. An untyped number is taken to fit any numeric type. */
export function assignable(from: Type, to: Type): boolean | undefined {
  if (identical(from, to)) return true;
  if (isInterface(to)) return isUntypedNil(from) || implementsInterface(defaultType(from), to);
  if (fits(from, to)) return true;
  const differByName = from.kind === 'named' && to.kind === 'named' && from.origin !== to.origin;
  return !differByName && (hasUnknown(from) || hasUnknown(to)) ? undefined : false;
}

function fits(from: Type, to: Type): boolean {
  const untyped = isUntyped(from) || isUntypedNil(from);
  if (to.kind === 'typeparam') {
    return (untyped || !hasName(from)) && holdsForAll(to, (type) => fits(from, type));
  }
  if (from.kind === 'typeparam') return !hasName(to) && holdsForAll(from, (type) => fits(type, to));
  if (untyped) return fitsUntyped(from, to);
  if (hasName(from) && hasName(to)) return false;
  const source = underlying(from);
  const target = underlying(to);
  if (source.kind === 'chan' && target.kind === 'chan' && source.direction === 'both') {
    return identical(source.element, target.element);
  }
  return identical(source, target);
}

function fitsUntyped(from: Type, to: Type): boolean {
  const source = categoryOf(from);
  const target = categoryOf(to);
  if (source === 'nil') return target === 'pointer' || nilableKinds.has(underlying(to).kind);
  return source === target || (numericCategories.has(source) && numericCategories.has(target));
}

function holdsForAll(param: TypeParam, test: (type: Type) => boolean): boolean {
  const { terms = [] } = constraintOf(param);
  return terms.length > 0 && terms.every((term) => test(term.type));
}

function hasName(type: Type): boolean {
  return type.kind === 'named' || type.kind === 'basic' || type.kind === 'typeparam';
}
