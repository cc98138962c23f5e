import type { IndexExpr, SliceExpr } from '../../syntax/ast';
import { categoryOf } from '../basics';
import { coreType, shapesOf } from '../shape';
import { instantiate, substitute } from '../substitute';
import type { Type, UnderlyingType } from '../type';
import { byteType, sliceOf, unknownType } from '../universe';
import { checkAssigned } from './assignment';
import type { Checker } from './checker';
import { instantiateFunction } from './infer';
import { isGenericSignature, typeOperand, unknownOperand, valueOperand, type Operand } from './operand';
import { settle, settleAsIndex } from './untyped';

export function checkIndex(checker: Checker, expr: IndexExpr): Operand {
  const base = checker.operand(expr.operand);
  if (base.isType) return typeOperand(expr, instantiateType(checker, expr, base));
  if (isGenericSignature(base.type)) {
    const operand = valueOperand(expr, base.type);
    const typeArgs = expr.indices.map((index) => checker.type(index));
    const wanted = base.type.typeParams.length;
    if (typeArgs.length < wanted) operand.typeArgs = typeArgs;
    else instantiateFunction(checker, operand, typeArgs.slice(0, wanted));
    return operand;
  }
  settle(checker, base);
  // All of a type parameter's types must have one element type, so any of them tells it.
  const [shape = unknownType] = shapesOf(base.type);
  const element = shape.kind === 'map' ? shape.element : elementOf(shape);
  for (const index of expr.indices) {
    if (shape.kind === 'map') checkAssigned(checker, index, shape.key);
    else if (shape.kind === 'unknown') checker.operand(index);
    else settleAsIndex(checker, checker.value(index));
  }
  return valueOperand(expr, element);
}

export function instantiateType(checker: Checker, expr: IndexExpr, generic: Operand): Type {
  const typeArgs = expr.indices.map((index) => checker.type(index));
  const { type, entity, isType } = generic;
  const aliasParams = entity?.kind === 'type' ? entity.aliasParams : undefined;
  if (aliasParams?.length) return substitute(type, aliasParams, typeArgs);
  if (!isType || type.kind !== 'named' || type.typeParams.length === 0) return unknownType;
  return instantiate(
    type.origin,
    type.typeParams.map((_, index) => typeArgs[index] ?? unknownType),
  );
}

export function checkSlicing(checker: Checker, expr: SliceExpr): Operand {
  const base = checker.value(expr.operand);
  settle(checker, base);
  for (const bound of [expr.low, expr.high, expr.max]) {
    if (bound) settleAsIndex(checker, checker.value(bound));
  }
  const [shape = unknownType] = shapesOf(base.type);
  if (shape.kind === 'slice' || categoryOf(shape) === 'string') return valueOperand(expr, base.type);
  const array = throughPointer(shape);
  return array.kind === 'array' ? valueOperand(expr, sliceOf(array.element)) : unknownOperand(expr);
}

/** A pointer to an array is indexed, sliced and ranged over as the array is. */
export function throughPointer(shape: UnderlyingType): UnderlyingType {
  if (shape.kind !== 'pointer') return shape;
  const pointee = coreType(shape.element);
  return pointee.kind === 'array' ? pointee : shape;
}

function elementOf(shape: UnderlyingType): Type {
  const sequence = throughPointer(shape);
  if (sequence.kind === 'slice' || sequence.kind === 'array') return sequence.element;
  return categoryOf(shape) === 'string' ? byteType : unknownType;
}
