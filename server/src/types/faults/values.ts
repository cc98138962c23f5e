/** Values on their way to a variable, a parameter, a result or a part of a literal. */
import type { Expr } from '../../syntax/ast';
import type { Typed } from '../fault';
import type { Type } from '../type';
import { cannotAssign, unmetMethod } from './certainty';
import type { Inspection } from './inspection';

/** `wanted` is undefined where any single value will do. */
export function inspectValue(on: Inspection, { node, type }: Typed, wanted?: Type, target?: Expr): void {
  if (type.kind === 'tuple') {
    on.rejectResults(node, type);
  } else if (wanted && type !== wanted && cannotAssign(on.home, type, wanted)) {
    on.report({ kind: 'misfit', node, type, wanted, method: unmetMethod(on.home, type, wanted), target });
  }
}

/** With the results of a lone call spread out. Undefined when it is not known how many there are. */
export function valuesOf(on: Inspection, exprs: readonly Expr[]): Typed[] | undefined {
  const values = exprs.map((expr) => on.typed(expr));
  if (values.some(({ node }) => node.kind === 'BadExpr')) return undefined;
  const [only] = values;
  if (only?.node.kind !== 'CallExpr' || values.length > 1) return values;
  const { node, type } = only;
  if (type.kind === 'unknown') return undefined;
  if (type.kind !== 'tuple') return values;
  if (type.types.some(({ kind }) => kind === 'unknown')) return undefined;
  if (type.types.length > 0) return type.types.map((result) => ({ node, type: result }));
  inspectValue(on, only);
  return undefined;
}
