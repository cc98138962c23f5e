import type { Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { isUntypedNil } from '../basics';
import type { Type } from '../type';
import { basic, unknownType } from '../universe';
import type { Checker } from './checker';
import { inferFromTarget } from './infer';
import { isGenericSignature, singleValue, valueOperand, type Operand } from './operand';
import { settle } from './untyped';

/** Lets the type of what an operand is assigned to decide what the operand left open. */
export function assignTo(checker: Checker, operand: Operand, target: Type | undefined): void {
  if (isGenericSignature(operand.type)) inferFromTarget(checker, operand, target);
  else settle(checker, operand, target);
}

export function checkAssigned(checker: Checker, expr: Expr, target: Type | undefined): Operand {
  const operand = checker.value(expr);
  assignTo(checker, operand, target);
  return operand;
}

/**
 * Checks the right side of an assignment, and gives the type that each target would be declared with.
 * A target is undefined when it has no type of its own.
 */
export function checkAssignedList(
  checker: Checker,
  values: readonly Expr[],
  targets: readonly (Type | undefined)[],
): readonly Type[] {
  if (values.length === targets.length) {
    return values.map((value, index) => {
      const { type } = checkAssigned(checker, value, targets[index]);
      return isUntypedNil(type) ? unknownType : type;
    });
  }
  const [first, second] = checkArguments(checker, values);
  const [only] = values;
  if (only && values.length === 1 && first) {
    if (!second && targets.length === 2 && hasCommaOkForm(only)) return [first.type, basic('bool')];
    const results = checker.records.typeOf(only);
    if (results.kind === 'tuple' && results.types.length === targets.length) return results.types;
  }
  return targets.map(() => unknownType);
}

/** One operand for each value: a lone call with several results counts as those results. */
export function checkArguments(checker: Checker, args: readonly Expr[]): Operand[] {
  const [only] = args;
  if (!only || args.length > 1) return args.map((arg) => checker.value(arg));
  const operand = checker.operand(only);
  if (operand.type.kind !== 'tuple') return [singleValue(operand)];
  return operand.type.types.map((type) => valueOperand(only, type));
}

function hasCommaOkForm(expr: Expr): boolean {
  const inner = unparen(expr);
  if (inner.kind === 'UnaryExpr') return inner.operator === '<-';
  return inner.kind === 'IndexExpr' || inner.kind === 'TypeAssertExpr';
}
