import type { StructType, Type } from '../type';

const finite = new WeakSet<StructType>();

/**
 * Resolves all that a value of the type holds directly. Called while a field or a named type is being resolved,
 * it makes a type that contains itself a cycle of lazy values, which come out `unknown`.
 */
export function resolveContents<T extends Type>(type: T): T {
  const shape = type.kind === 'named' ? type.underlying : type;
  if (shape.kind === 'array') resolveContents(shape.element);
  if (shape.kind === 'struct' && !finite.has(shape)) {
    for (const field of shape.fields) resolveContents(field.type);
    finite.add(shape);
  }
  return type;
}
