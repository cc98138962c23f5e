import type { BasicName, BasicType, Type } from './type';
import { basic, runeType } from './universe';

export type Category = 'bool' | 'string' | 'signed' | 'unsigned' | 'float' | 'complex' | 'pointer' | 'nil';

interface Traits {
  readonly category: Category;
  /** In bytes. Absent where it depends on the target, and for untyped constants. */
  readonly size?: number;
  /** For an untyped constant: its type where the context asks for none. */
  readonly default?: BasicType;
  /** Of two untyped numbers, the kind with the higher rank wins. */
  readonly rank?: number;
}

export const traitsOf: Readonly<Record<BasicName, Traits>> = {
  bool: { category: 'bool', size: 1 },
  string: { category: 'string' },
  int: { category: 'signed' },
  int8: { category: 'signed', size: 1 },
  int16: { category: 'signed', size: 2 },
  int32: { category: 'signed', size: 4 },
  int64: { category: 'signed', size: 8 },
  uint: { category: 'unsigned' },
  uint8: { category: 'unsigned', size: 1 },
  uint16: { category: 'unsigned', size: 2 },
  uint32: { category: 'unsigned', size: 4 },
  uint64: { category: 'unsigned', size: 8 },
  uintptr: { category: 'unsigned' },
  float32: { category: 'float', size: 4 },
  float64: { category: 'float', size: 8 },
  complex64: { category: 'complex', size: 8 },
  complex128: { category: 'complex', size: 16 },
  'unsafe.Pointer': { category: 'pointer' },
  'untyped nil': { category: 'nil' },
  'untyped bool': { category: 'bool', default: basic('bool') },
  'untyped string': { category: 'string', default: basic('string') },
  'untyped int': { category: 'signed', default: basic('int'), rank: 1 },
  'untyped rune': { category: 'signed', default: runeType, rank: 2 },
  'untyped float': { category: 'float', default: basic('float64'), rank: 3 },
  'untyped complex': { category: 'complex', default: basic('complex128'), rank: 4 },
};

/** Undefined unless the underlying type is basic. */
export function categoryOf(type: Type): Category | undefined {
  const shape = type.kind === 'named' ? type.underlying : type;
  return shape.kind === 'basic' ? traitsOf[shape.name].category : undefined;
}

export function isInteger(type: Type): boolean {
  const category = categoryOf(type);
  return category === 'signed' || category === 'unsigned';
}

export function isUntypedNil(type: Type): boolean {
  return type.kind === 'basic' && type.name === 'untyped nil';
}

/** False for `nil`, which never takes another type. */
export function isUntyped(type: Type): boolean {
  return type.kind === 'basic' && traitsOf[type.name].default !== undefined;
}

export function defaultType(type: Type): Type {
  return (type.kind === 'basic' && traitsOf[type.name].default) || type;
}

/** The kind of an operation on two untyped operands. */
export function widerUntyped(a: Type, b: Type): Type {
  return rankOf(b) > rankOf(a) ? b : a;
}

function rankOf(type: Type): number {
  return (type.kind === 'basic' && traitsOf[type.name].rank) || 0;
}
