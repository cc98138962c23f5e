/** The pointers that `==` compares when it is given a value of some type. */
import { remember } from '../../base/memo';
import { isExported } from '../../types/names';
import { coreType, kindOf, somePart } from '../../types/shape';
import type { Type } from '../../types/type';

export interface PointerPart {
  /** The fields that lead to it: none if the value is the pointer. */
  readonly steps: readonly number[];
  readonly names: readonly string[];
  readonly target: Type;
}

const MAX_DEPTH = 3;
const NONE: readonly PointerPart[] = [];
const partsOfStructs = new WeakMap<Type, readonly PointerPart[]>();

export function pointerPartsOf(type: Type): readonly PointerPart[] {
  const kind = kindOf(type);
  if (kind === 'pointer') return findParts(type, 0);
  return kind === 'struct' ? remember(partsOfStructs, type, () => findParts(type, 0)) : NONE;
}

export function isPlainValue(type: Type): boolean {
  const kind = kindOf(type);
  return kind === 'basic' || kind === 'string';
}

/** It links to others of its kind, and so is told from them by its address. */
export function isNode(type: Type): boolean {
  const shape = coreType(type);
  const isOwnKind = (part: Type): boolean =>
    part.kind === 'named' && type.kind === 'named' && part.origin === type.origin;
  return shape.kind === 'struct' && shape.fields.some((field) => somePart(field.type, isOwnKind));
}

/** Pointers to things of no size may be equal, however new they are. */
export function hasNoSize(type: Type): boolean {
  const shape = coreType(type);
  if (shape.kind === 'array') return shape.length === 0 || hasNoSize(shape.element);
  return shape.kind === 'struct' && shape.fields.every((field) => hasNoSize(field.type));
}

function findParts(type: Type, depth: number): PointerPart[] {
  const shape = coreType(type);
  if (shape.kind === 'pointer') {
    return hasNoSize(shape.element) ? [] : [{ steps: [], names: [], target: shape.element }];
  }
  if (shape.kind !== 'struct' || depth >= MAX_DEPTH) return [];
  return shape.fields.flatMap(({ name, type: inner, home }, index) => {
    // How a library's type compares is for its documentation to say.
    if (!isExported(name) && home?.pkg.origin !== 'workspace') return [];
    return findParts(inner, depth + 1).map(({ steps, names, target }) => ({
      steps: [index, ...steps],
      names: [name, ...names],
      target,
    }));
  });
}
