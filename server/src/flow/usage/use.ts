/** What code does with the values of one struct type, as far as that bears on holding them by pointer. */
import type { IrFunction, Place } from '../../ir/ir';
import type { Span } from '../../syntax/ast';
import type { Variable } from '../../types/entity';
import { coreType, underlying } from '../../types/shape';
import type { NamedType, Type } from '../../types/type';
import type { FactCache } from '../cache';
import { isSameDeclared } from '../survey';

export type UseKind =
  /** Written through a pointer that came from elsewhere; `ranged`, through the variable of a range loop. */
  | 'changed'
  | 'ranged'
  /** The address of a field is taken through such a pointer, and may be written through. */
  | 'lent'
  /** Written by the function that made it, or in a variable; `held`, in a field, an element or a global. */
  | 'setUp'
  | 'held'
  /** A decoder fills one that the function made, or one inside something else. */
  | 'decoded'
  /** Written in a receiver or parameter that is a copy, and never read. */
  | 'lost'
  /** A pointer to one that is held is stored or returned. */
  | 'aliased'
  /** Nil is given, or an optional one is tested for it; a variable is tested; nil comes with a failure. */
  | 'nil'
  | 'tested'
  | 'failed'
  /** An element of a slice is given nil, or tested for it. */
  | 'nilElement'
  /** The address of a slice's element is taken, or a range loop's copy of one may be written. */
  | 'element'
  /** A pointer that nobody has set could be here. */
  | 'unset'
  | 'compared'
  | 'pointerKey'
  | 'valueKey'
  /** A pointer goes into an interface that the value does not implement. */
  | 'implements'
  /** A pointer is taken out of an `any`, where a value would not be found. */
  | 'asserted'
  /** It goes where its type is lost, or the code cannot be read. */
  | 'unseen';

export interface Use {
  readonly kind: UseKind;
  readonly node: Span;
  /** The pointer that it is done through, or the parameter or result that gets the nil. */
  readonly variable?: Variable | undefined;
  /** For `implements`. */
  readonly iface?: Type;
}

/** One function, and the type that is asked about. Every instance of a generic type counts as that type. */
export interface Inquiry {
  readonly cache: FactCache;
  readonly fn: IrFunction;
  readonly subject: NamedType;
}

export function isSubject(subject: NamedType, type: Type): boolean {
  return type.kind === 'named' && isSameDeclared(type.entity, subject.entity);
}

export function isPointerTo(subject: NamedType, type: Type): boolean {
  const shape = coreType(type);
  return shape.kind === 'pointer' && isSubject(subject, shape.element);
}

/** Whether the type, or a field or array element in it, passes the test. */
export function holds(type: Type, test: (part: Type) => boolean): boolean {
  if (test(type)) return true;
  const shape = underlying(type);
  if (shape.kind === 'array') return holds(shape.element, test);
  return shape.kind === 'struct' && shape.fields.some((field) => holds(field.type, test));
}

/** Whether a pointer, slice or map in a value of the type leads to the subject, which can then be written. */
export function leadsTo(subject: NamedType, type: Type): boolean {
  const seen = new Set<Type>();
  const isInside = (part: Type): boolean => isSubject(subject, part) || follows(part);
  function follows(part: Type): boolean {
    const shape = underlying(part);
    if (!['pointer', 'slice', 'map'].includes(shape.kind) || !('element' in shape)) return false;
    const { element } = shape;
    if (element.kind === 'named') {
      // A generic type can have endless instances, so only its arguments are told apart.
      if (seen.has(element.origin)) return element.typeArgs.some((argument) => holds(argument, isInside));
      seen.add(element.origin);
    }
    return holds(element, isInside);
  }
  return holds(type, follows);
}

/** The subject that the place is a field of, at any depth. */
export function subjectAround(subject: NamedType, place: Place): Place | undefined {
  if (place.kind !== 'field' && place.kind !== 'element') return undefined;
  return isSubject(subject, place.base.type) ? place.base : subjectAround(subject, place.base);
}

export function isEmptyInterface(type: Type): boolean {
  const shape = underlying(type);
  return shape.kind === 'interface' && shape.methods.length === 0;
}
