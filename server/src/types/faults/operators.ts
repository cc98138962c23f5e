import type { ArithmeticOperator, AssignStmt, BinaryExpr, Expr, UnaryExpr } from '../../syntax/ast';
import { categoryOf, isInteger, isUntyped, isUntypedNil } from '../basics';
import type { Mismatch, Typed } from '../fault';
import { identical } from '../identity';
import { isComparable } from '../members';
import { underlying } from '../shape';
import type { Type } from '../type';
import { inspectAddress } from './addresses';
import { cannotAssign, isKnown, surelyDiffer } from './certainty';
import type { Inspection } from './inspection';

export function inspectUnary(on: Inspection, node: UnaryExpr): void {
  const operand = on.typed(node.operand);
  switch (node.operator) {
    case '&':
      return inspectAddress(on, node);
    case '<-': {
      const channel = underlying(operand.type);
      if (channel.kind !== 'chan' || channel.direction === 'send') on.reject(node, 'receive', operand);
      return;
    }
    case '!':
      if (categoryOf(operand.type) !== 'bool') on.reject(node, 'logic', operand);
      return;
    default:
      if (!isNumeric(operand.type)) on.reject(node, 'arithmetic', operand);
  }
}

export function inspectBinary(on: Inspection, node: BinaryExpr): void {
  const { operator } = node;
  const left = on.typed(node.left);
  const right = on.typed(node.right);
  switch (operator) {
    case '==':
    case '!=':
      return inspectEquality(on, node, left, right);
    case '<':
    case '<=':
    case '>':
    case '>=':
      if (agree(on, node, left, right) && !isOrdered(left.type)) on.reject(node, 'order', left);
      return;
    case '&&':
    case '||':
      for (const operand of [left, right]) {
        if (categoryOf(operand.type) !== 'bool') on.reject(node, 'logic', operand);
      }
      return;
    default:
      return inspectArithmetic(on, node, operator, left, right);
  }
}

export function inspectEquality(on: Inspection, node: Expr, left: Typed, right: Typed): void {
  // A "no" is slow, and `nil` or a concrete value is mostly on the right.
  if (cannotAssign(on.home, right.type, left.type) && cannotAssign(on.home, left.type, right.type)) {
    on.report({ kind: 'mismatch', node, left, right });
    return;
  }
  if (isUntypedNil(left.type) || isUntypedNil(right.type)) return;
  const operands = [left, right];
  const incomparable = operands.find(({ type }) => isComparable(type) === false);
  if (incomparable && operands.every(({ type }) => isKnown(type))) {
    on.reject(node, 'equality', incomparable);
  }
}

export function inspectArithmetic(
  on: Inspection,
  node: BinaryExpr | AssignStmt,
  operator: ArithmeticOperator,
  left: Typed,
  right: Typed,
): void {
  const isShift = operator === '<<' || operator === '>>';
  const isOnPointer = [left, right].some(({ type }) => underlying(type).kind === 'pointer');
  if (!isShift && !isOnPointer && !agree(on, node, left, right)) return;
  for (const operand of [left, right]) {
    // A constant such as `1e3` may be shifted.
    const isAllowed = isShift && on.info.constantOf(operand.node) ? isNumeric : operandTestOf(operator);
    if (!isAllowed(operand.type)) on.reject(node, 'arithmetic', operand);
  }
}

export function isNumeric(type: Type): boolean {
  const category = categoryOf(type);
  return isInteger(type) || category === 'float' || category === 'complex';
}

function isOrdered(type: Type): boolean {
  const category = categoryOf(type);
  // An untyped complex constant may be a real number.
  return (
    isInteger(type) || category === 'float' || category === 'string' || (isUntyped(type) && isNumeric(type))
  );
}

function operandTestOf(operator: ArithmeticOperator): (type: Type) => boolean {
  if (operator === '+') return isAddable;
  return operator === '-' || operator === '*' || operator === '/' ? isNumeric : mayBeInteger;
}

function isAddable(type: Type): boolean {
  return isNumeric(type) || categoryOf(type) === 'string';
}

function mayBeInteger(type: Type): boolean {
  return isInteger(type) || (isUntyped(type) && isNumeric(type));
}

/** Whether the operands have one type. Reports it if they surely do not. */
function agree(on: Inspection, node: Mismatch['node'], left: Typed, right: Typed): boolean {
  if (identical(left.type, right.type)) return true;
  const isConstant = isUntyped(left.type) || isUntyped(right.type);
  if (isConstant && isNumeric(left.type) && isNumeric(right.type)) return true;
  if (surelyDiffer(left.type, right.type)) on.report({ kind: 'mismatch', node, left, right });
  return false;
}
