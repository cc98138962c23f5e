import { coreType, type Kind, kindOf } from '../types/shape';
import type { Type } from '../types/type';

const REFERENCES = new Set(['pointer', 'slice', 'map', 'chan', 'func', 'interface']);

/** A type parameter whose types are all maps, say, behaves as a map. */
export function behavingKindOf(type: Type): Kind {
  const core = coreType(type);
  return type.kind === 'typeparam' && core.kind !== 'unknown' ? kindOf(core) : kindOf(type);
}

/** A copy of such a value leads to the same memory. */
export function isReference(type: Type): boolean {
  return isReferenceKind(behavingKindOf(type));
}

export function isReferenceKind(kind: Kind): boolean {
  return REFERENCES.has(kind);
}

export function isAggregate(type: Type): boolean {
  const kind = behavingKindOf(type);
  return kind === 'struct' || kind === 'array';
}
