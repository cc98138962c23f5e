import type { Expr } from '../../syntax/ast';
import type { ConstantValue, Entity } from '../entity';
import type { Signature, Type } from '../type';
import { unknownType } from '../universe';

/** A checked expression, while its context may still give it a type. */
export interface Operand {
  readonly expr: Expr;
  readonly isType: boolean;
  type: Type;
  value: ConstantValue | undefined;
  /** What a name, qualified or not, refers to. */
  entity: Entity | undefined;
  /** The operands of an untyped operation that take whatever type it takes. */
  parts: readonly Operand[] | undefined;
  /** The type arguments written after a generic function, when there are too few to instantiate it. */
  typeArgs: readonly Type[] | undefined;
}

export function valueOperand(
  expr: Expr,
  type: Type,
  value?: ConstantValue,
  parts?: readonly Operand[],
): Operand {
  return { expr, isType: false, type, value, entity: undefined, parts, typeArgs: undefined };
}

export function typeOperand(expr: Expr, type: Type): Operand {
  return {
    expr,
    isType: true,
    type,
    value: undefined,
    entity: undefined,
    parts: undefined,
    typeArgs: undefined,
  };
}

export function unknownOperand(expr: Expr): Operand {
  return valueOperand(expr, unknownType);
}

export function singleValue(operand: Operand): Operand {
  return operand.isType || operand.type.kind === 'tuple' ? unknownOperand(operand.expr) : operand;
}

export function isGenericSignature(type: Type): type is Signature {
  return type.kind === 'func' && type.typeParams.length > 0;
}
