import { underlying } from '../../types/shape';
import type { StructType, Type } from '../../types/type';

const structs = new WeakMap<StructType, boolean>();

/** Whether a value of the type can share memory that can be written. A string cannot; what is unknown may. */
export function holdsReferences(type: Type): boolean {
  const shape = underlying(type);
  switch (shape.kind) {
    case 'basic':
      return shape.name === 'unsafe.Pointer' || shape.name === 'untyped nil';
    case 'array':
      return holdsReferences(shape.element);
    case 'struct':
      return structHoldsReferences(shape);
    default:
      return true;
  }
}

function structHoldsReferences(struct: StructType): boolean {
  let holds = structs.get(struct);
  if (holds === undefined) {
    // Set first, for a struct that contains itself in code that does not compile.
    structs.set(struct, true);
    holds = struct.fields.some((field) => holdsReferences(field.type));
    structs.set(struct, holds);
  }
  return holds;
}
