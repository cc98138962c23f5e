import type { BinaryExpr, BinaryOperator, ComparisonOperator, Expr, UnaryExpr } from '../../syntax/ast';
import { categoryOf, defaultType, isInteger, isUntyped } from '../basics';
import { calculate, compare, integerConstant, negated, represent } from '../constant';
import type { ConstantValue } from '../entity';
import { sizeOf } from '../layout';
import { coreType } from '../shape';
import { basic, pointerTo, unknownType } from '../universe';
import type { Checker } from './checker';
import { valueOperand, type Operand } from './operand';
import { constantAs, settle, settleTogether } from './untyped';

const comparisons = new Set<BinaryOperator>(['==', '!=', '<', '<=', '>', '>=']);

export function checkUnary(checker: Checker, expr: UnaryExpr): Operand {
  const operand = checker.value(expr.operand);
  if (expr.operator === '&') {
    settle(checker, operand);
    return valueOperand(expr, pointerTo(operand.type));
  }
  if (expr.operator === '<-') {
    const channel = coreType(operand.type);
    return valueOperand(expr, channel.kind === 'chan' ? channel.element : unknownType);
  }
  if (operand.value) return valueOperand(expr, operand.type, foldUnary(checker, expr, operand));
  return valueOperand(expr, operand.type, undefined, [operand]);
}

function foldUnary(
  checker: Checker,
  { operator }: UnaryExpr,
  { type, value }: Operand,
): ConstantValue | undefined {
  if (operator === '+') return value;
  if (operator === '-') return value && negated(value);
  if (operator === '!' && value?.kind === 'bool') return { kind: 'bool', value: !value.value };
  if (operator !== '^' || value?.kind !== 'int') return undefined;
  const size = categoryOf(type) === 'unsigned' ? sizeOf(type, checker.home.pkg.target) : undefined;
  return integerConstant(size ? BigInt.asUintN(8 * size, ~value.value) : ~value.value);
}

/** Generated code has chains of thousands of operators, so the left operands are followed in a loop. */
export function checkBinary(checker: Checker, outermost: BinaryExpr): Operand {
  const chain: BinaryExpr[] = [];
  let leftmost: Expr = outermost;
  while (leftmost.kind === 'BinaryExpr') {
    chain.push(leftmost);
    leftmost = leftmost.left;
  }
  let result = checker.value(leftmost);
  for (const expr of chain.reverse()) {
    result = combine(checker, expr, result, checker.value(expr.right));
    if (expr !== outermost) checker.records.setOperand(result);
  }
  return result;
}

function combine(checker: Checker, expr: BinaryExpr, left: Operand, right: Operand): Operand {
  const { operator } = expr;
  if (operator === '<<' || operator === '>>') return checkShift(checker, expr, operator, left, right);
  const type = settleTogether(checker, [left, right]);
  if (isComparison(operator)) {
    const holds = left.value && right.value && compare(operator, left.value, right.value);
    if (holds !== undefined) return valueOperand(expr, basic('untyped bool'), { kind: 'bool', value: holds });
    settle(checker, left, defaultType(type));
    settle(checker, right, defaultType(type));
    return valueOperand(expr, basic('untyped bool'));
  }
  const value = left.value && right.value && constantAs(calculate(operator, left.value, right.value), type);
  return valueOperand(expr, type, value, !value && isUntyped(type) ? [left, right] : undefined);
}

function isComparison(operator: BinaryOperator): operator is ComparisonOperator {
  return comparisons.has(operator);
}

/** An untyped constant that is shifted by a variable takes the type that the whole shift is given. */
function checkShift(
  checker: Checker,
  expr: Expr,
  operator: '<<' | '>>',
  left: Operand,
  count: Operand,
): Operand {
  settleAsShiftCount(checker, count);
  if (!left.value || !count.value) return valueOperand(expr, left.type, undefined, [left]);
  const type = isUntyped(left.type) && !isInteger(left.type) ? basic('untyped int') : left.type;
  const shifted = represent(left.value, 'untyped int');
  const distance = represent(count.value, 'untyped int');
  return valueOperand(expr, type, shifted && distance && calculate(operator, shifted, distance));
}

export function settleAsShiftCount(checker: Checker, count: Operand): void {
  settle(checker, count, basic('uint'));
}
