import { remember } from '../base/memo';
import type { Ident } from '../syntax/ast';
import { traitsOf } from './basics';
import { identical } from './identity';
import type { InterfaceType, StructType, Term, Type, TypeParam, UnderlyingType } from './type';
import { anyType, unknownType } from './universe';

export type Kind =
  | 'basic'
  | 'string'
  | 'struct'
  | 'array'
  | 'pointer'
  | 'slice'
  | 'map'
  | 'chan'
  | 'func'
  | 'interface'
  | 'typeparam'
  | 'unknown';

const unknownConstraint: InterfaceType = { ...anyType, incomplete: true };
const structsWithPointers = new WeakMap<StructType, boolean>();

/** A type parameter gives its constraint's interface. */
export function underlying(type: Type): UnderlyingType {
  if (type.kind === 'named') return type.underlying;
  return type.kind === 'typeparam' ? constraintOf(type) : type;
}

export function constraintOf({ constraint }: TypeParam): InterfaceType {
  const shape = constraint.kind === 'named' ? constraint.underlying : constraint;
  if (shape.kind === 'interface') return shape;
  if (shape.kind === 'unknown' || shape.kind === 'typeparam') return unknownConstraint;
  return { ...anyType, terms: [{ tilde: false, type: constraint }] };
}

/** The one underlying type that all of a type parameter's types have, else `unknown`. */
export function coreType(type: Type): UnderlyingType {
  if (type.kind !== 'typeparam') return underlying(type);
  const shapes = shapesOf(type);
  return shapes.length > 0 ? shapes.reduce(commonShape) : unknownType;
}

/** The underlying types that a value may have: none for a type parameter that allows any. */
export function shapesOf(type: Type): UnderlyingType[] {
  if (type.kind !== 'typeparam') return [underlying(type)];
  return (constraintOf(type).terms ?? []).map((term: Term) => underlying(term.type));
}

function commonShape(a: UnderlyingType, b: UnderlyingType): UnderlyingType {
  if (identical(a, b)) return a;
  if (a.kind !== 'chan' || b.kind !== 'chan' || !identical(a.element, b.element)) return unknownType;
  if (a.direction === 'both') return b;
  return b.direction === 'both' ? a : unknownType;
}

/** False for a type parameter. */
export function isInterface(type: Type): boolean {
  return type.kind !== 'typeparam' && underlying(type).kind === 'interface';
}

export function kindOf(type: Type): Kind {
  if (type.kind === 'typeparam') return 'typeparam';
  const shape = underlying(type);
  if (shape.kind === 'tuple') return 'unknown';
  if (shape.kind !== 'basic') return shape.kind;
  const { category } = traitsOf[shape.name];
  if (category === 'nil') return 'unknown';
  return category === 'string' || category === 'pointer' ? category : 'basic';
}

/** Whether something unresolved is part of how the type is written. A named type's fields are not searched. */
export function hasUnknown(type: Type): boolean {
  return somePart(type, isUnresolved);
}

function isUnresolved(type: Type): boolean {
  const shape = type.kind === 'named' ? type.underlying : type;
  if (shape.kind === 'array') return shape.length === undefined;
  return shape.kind === 'unknown' || (shape.kind === 'interface' && shape.incomplete);
}

/** Tests the type and those that it is written with: a named type's arguments, but not its definition. */
export function somePart(type: Type, test: (part: Type) => boolean): boolean {
  const seenMethods: (Ident | undefined)[] = [];
  const search = (part: Type): boolean => test(part) || partsOf(part, seenMethods).some(search);
  return search(type);
}

function partsOf(type: Type, seenMethods: (Ident | undefined)[]): readonly Type[] {
  switch (type.kind) {
    case 'unknown':
    case 'basic':
    case 'typeparam':
      return [];
    case 'map':
      return [type.key, type.element];
    case 'struct':
      return type.fields.map((field) => field.type);
    case 'func':
      return [...type.params, ...type.results].map((variable) => variable.type);
    case 'tuple':
      return type.types;
    case 'named':
      return [...type.typeArgs, ...type.enclosingArgs];
    case 'interface': {
      const methods = type.methods.filter((method) => !seenMethods.includes(method.ident));
      seenMethods.push(...methods.map((method) => method.ident));
      return [...methods, ...(type.terms ?? [])].map((part) => part.type);
    }
    default:
      return [type.element];
  }
}

/** Whether a value of the type can refer to other memory. Strings count, and so does what is unknown. */
export function holdsPointers(type: Type): boolean {
  if (type.kind === 'typeparam') {
    const shapes = shapesOf(type);
    // A constraint may mention its own parameter, so only basic types are looked into.
    return shapes.length === 0 || shapes.some((shape) => shape.kind !== 'basic' || holdsPointers(shape));
  }
  const shape = underlying(type);
  switch (shape.kind) {
    case 'basic': {
      const { category } = traitsOf[shape.name];
      return category === 'string' || category === 'pointer' || category === 'nil';
    }
    case 'array':
      return shape.length !== 0 && holdsPointers(shape.element);
    case 'struct':
      return remember(structsWithPointers, shape, hasFieldWithPointers);
    case 'tuple':
      return shape.types.some(holdsPointers);
    default:
      return true;
  }
}

function hasFieldWithPointers(struct: StructType): boolean {
  return struct.fields.some((field) => holdsPointers(field.type));
}
