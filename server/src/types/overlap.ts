/** What types alone say of whether two pieces of memory can be the same. `unsafe` is not reckoned with. */
import { identical } from './identity';
import { underlying } from './shape';
import type { Type } from './type';

/** Whether a value of the `outer` type can be, or have as a field or array element, one of the `inner`. */
export function canHold(outer: Type, inner: Type): boolean {
  const [shape, innerShape] = [underlying(outer), underlying(inner)];
  if (isOpen(outer) || isOpen(inner) || identical(shape, innerShape)) return true;
  if (outer.kind === 'named' && inner.kind === 'named' && outer.origin === inner.origin) return true;
  if (shape.kind === 'array') return canHold(shape.element, inner);
  return shape.kind === 'struct' && shape.fields.some((field) => canHold(field.type, inner));
}

/** Whether writing the elements of a slice can change a value of the type. */
export function elementsOverlap(element: Type, type: Type): boolean {
  return canHold(element, type) || holdsArrayOf(type, element);
}

/** Whether code that is handed a value of the type `from` can get at one of the type `target` to change it. */
export function canReach(from: Type, target: Type, seen = new Set<Type>()): boolean {
  if (seen.has(from)) return false;
  seen.add(from);
  const shape = underlying(from);
  switch (shape.kind) {
    case 'basic':
      return shape.name === 'unsafe.Pointer';
    case 'struct':
      return shape.fields.some((field) => canReach(field.type, target, seen));
    case 'pointer':
      return (
        canHold(shape.element, target) ||
        canHold(target, shape.element) ||
        canReach(shape.element, target, seen)
      );
    case 'slice':
      return elementsOverlap(shape.element, target) || canReach(shape.element, target, seen);
    case 'map':
      return canReach(shape.key, target, seen) || canReach(shape.element, target, seen);
    case 'array':
      return canReach(shape.element, target, seen);
    default:
      return true;
  }
}

function holdsArrayOf(type: Type, element: Type): boolean {
  const shape = underlying(type);
  if (shape.kind === 'array') return canHold(shape.element, element);
  return shape.kind === 'struct' && shape.fields.some((field) => holdsArrayOf(field.type, element));
}

function isOpen(type: Type): boolean {
  return type.kind === 'typeparam' || underlying(type).kind === 'unknown';
}
