/** An expression as a root and the fields and elements that lead from it, also where its types are unresolved. */
import type { Local, Place, Value } from '../../ir/ir';
import { load } from '../../ir/make';
import { rootOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { kindOf } from '../../types/shape';

/** Dereferences are left out, as Go's selectors leave them out. */
export interface Step {
  readonly name: string;
  readonly field?: Variable;
}

export interface Access {
  readonly root: { readonly local: Local } | { readonly global: Variable } | { readonly value: Value };
  readonly steps: readonly Step[];
}

/** The pointer, slice or map that leads to a place. */
export interface Reference {
  readonly value: Value;
  /** False for a value of an unresolved type, which may as well be a struct that holds the place itself. */
  readonly isSure: boolean;
}

/** Any element of a slice or array, or any value in a map. */
export const ANY_ELEMENT: Step = { name: '[]' };

export function accessOf(value: Value): Access {
  if (value.kind === 'load') return accessOfPlace(value.place);
  if (value.kind === 'assert') return accessOf(value.operand);
  const operand = unresolvedOperandOf(value);
  if (!operand) return { root: { value }, steps: [] };
  const { node } = value;
  if (node === operand.node) return accessOf(operand);
  if (node.kind === 'SelectorExpr') return extended(accessOf(operand), { name: node.name.name });
  return node.kind === 'IndexExpr'
    ? extended(accessOf(operand), ANY_ELEMENT)
    : { root: { value }, steps: [] };
}

export function accessOfPlace(place: Place): Access {
  switch (place.kind) {
    case 'local':
      return { root: { local: place.local }, steps: [] };
    case 'global':
      return { root: { global: place.variable }, steps: [] };
    case 'field':
      return extended(accessOfPlace(place.base), stepTo(place.field));
    case 'element':
      return extended(accessOfPlace(place.base), ANY_ELEMENT);
    case 'deref':
      return accessOf(place.pointer);
    case 'sliceElement':
      return extended(accessOf(place.slice), ANY_ELEMENT);
    case 'mapEntry':
      return extended(accessOf(place.map), ANY_ELEMENT);
  }
}

export function stepTo(field: Variable): Step {
  return { name: field.name, field: field.origin ?? field };
}

/** Undefined for a variable, or a part of one. */
export function referenceTo(place: Place): Reference | undefined {
  const root = rootOf(place);
  if (root.kind === 'mapEntry') return { value: root.map, isSure: true };
  if (root.kind === 'sliceElement') return { value: root.slice, isSure: true };
  if (root.kind !== 'deref') return undefined;
  const isUnresolved = root.implicit && root.pointer.kind === 'unknown';
  return isUnresolved ? referenceInUnresolved(root.pointer) : { value: root.pointer, isSure: true };
}

/** What is indexed is taken for a slice or map, since arrays are rare. */
export function referenceInUnresolved(selection: Value): Reference {
  const operand = unresolvedOperandOf(selection);
  if (!operand) return { value: selection, isSure: kindOf(selection.type) === 'pointer' };
  const isIndexed = selection.node.kind === 'IndexExpr' && selection.node !== operand.node;
  return isIndexed ? { value: operand, isSure: true } : referenceInUnresolved(operand);
}

/** What an unresolved selector, index, slicing or `&` is applied to. */
export function unresolvedOperandOf(value: Value): Value | undefined {
  const isAccess = ['SelectorExpr', 'IndexExpr', 'SliceExpr', 'UnaryExpr'].includes(value.node.kind);
  const operand = value.kind === 'unknown' && isAccess ? value.operands[0] : undefined;
  return operand?.kind === 'address' && operand.implicit ? load(operand.place) : operand;
}

function extended({ root, steps }: Access, step: Step): Access {
  return { root, steps: [...steps, step] };
}
