import { kindOf } from '../types/shape';
import type { Type } from '../types/type';

const REFERENCES = new Set(['pointer', 'slice', 'map', 'chan', 'func', 'interface']);

/** A copy of such a value leads to the same memory. */
export function isReference(type: Type): boolean {
  return REFERENCES.has(kindOf(type));
}

export function isAggregate(type: Type): boolean {
  const kind = kindOf(type);
  return kind === 'struct' || kind === 'array';
}
