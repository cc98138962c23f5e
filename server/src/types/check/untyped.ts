import { assignable } from '../assignable';
import { categoryOf, defaultType, isUntyped, widerUntyped } from '../basics';
import { represent } from '../constant';
import type { ConstantValue } from '../entity';
import { coreType, underlying } from '../shape';
import type { Type } from '../type';
import { basic, unknownType } from '../universe';
import type { Checker } from './checker';
import type { Operand } from './operand';

/**
 * Gives an untyped operand the type that its context asks for, or its default type where the context asks
 * for none or for one that cannot hold it. In an unknown context it stays untyped.
 */
export function settle(checker: Checker, operand: Operand, wanted?: Type): void {
  if (!isUntyped(operand.type)) return;
  if (wanted && underlying(wanted).kind === 'unknown') return;
  retype(checker, operand, wanted && canHold(wanted, operand) ? wanted : defaultType(operand.type));
}

/** An index, a length or a capacity. */
export function settleAsIndex(checker: Checker, operand: Operand): void {
  settle(checker, operand, basic('int'));
}

/** Makes operands that must agree take one type, and gives it. It is untyped only if they all are. */
export function settleTogether(checker: Checker, operands: readonly Operand[]): Type {
  const typed = operands.find(({ type }) => type.kind !== 'unknown' && !isUntyped(type));
  if (typed) {
    for (const operand of operands) settle(checker, operand, typed.type);
    return typed.type;
  }
  if (operands.length === 0 || operands.some(({ type }) => type.kind === 'unknown')) return unknownType;
  return operands.map(({ type }) => type).reduce(widerUntyped);
}

/** The value as a constant of the type holds it. */
export function constantAs(value: ConstantValue | undefined, type: Type): ConstantValue | undefined {
  if (!value) return undefined;
  const core = coreType(type);
  if (core.kind === 'basic') return represent(value, core.name);
  return type.kind === 'typeparam' ? value : undefined;
}

function canHold(type: Type, operand: Operand): boolean {
  if (type.kind === 'typeparam') return true;
  if (operand.value) return constantAs(operand.value, type) !== undefined;
  return categoryOf(type) !== undefined && assignable(operand.type, type) === true;
}

function retype(checker: Checker, operand: Operand, type: Type): void {
  const value = constantAs(operand.value, type);
  if (operand.value && !value) checker.records.dropConstant(operand.expr);
  operand.type = type;
  operand.value = value;
  checker.records.setOperand(operand);
  for (const part of operand.parts ?? []) retype(checker, part, type);
}
