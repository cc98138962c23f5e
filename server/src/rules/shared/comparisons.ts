/** The comparisons that a function spells out. They are read from the text, so the types need not be resolved. */
import type { Site } from '../../edit/site';
import { shortNameOf } from '../../flow/callee-names';
import { COMPARING_NAMES } from '../../library/table';
import type { BinaryExpr, CallExpr, Expr, Span } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Variable } from '../../types/entity';

export interface Comparison {
  readonly node: BinaryExpr | CallExpr;
  readonly left: Expr;
  readonly right: Expr;
}

/** A variable and the fields, indices and getters that follow it. `*` and `&` are left out. */
export interface AccessPath {
  readonly root: Variable;
  readonly steps: readonly string[];
}

/** A difference is as good as a comparison. */
const OPERATORS = ['==', '!=', '<', '<=', '>', '>=', '-'];

export function comparisonsIn(site: Site, region: Span): Comparison[] {
  return site.find(region, 'BinaryExpr', 'CallExpr').flatMap((node): Comparison[] => {
    if (node.kind === 'BinaryExpr') {
      return OPERATORS.includes(node.operator) ? [{ node, left: node.left, right: node.right }] : [];
    }
    if (!COMPARING_NAMES.test(shortNameOf(node))) return [];
    const callee = unparen(node.callee);
    const isMethod = node.args.length === 1 && callee.kind === 'SelectorExpr';
    const [left, right] = isMethod ? [callee.operand, ...node.args] : node.args;
    return left && right ? [{ node, left, right }] : [];
  });
}

export function accessPathOf(site: Site, expr: Expr): AccessPath | undefined {
  const extended = (start: Expr, step: string): AccessPath | undefined => {
    const path = accessPathOf(site, start);
    return path && { root: path.root, steps: [...path.steps, step] };
  };
  switch (expr.kind) {
    case 'Ident': {
      const root = site.variableOf(expr);
      return root && { root, steps: [] };
    }
    case 'ParenExpr':
    case 'StarExpr':
      return accessPathOf(site, expr.operand);
    case 'UnaryExpr':
      return expr.operator === '&' ? accessPathOf(site, expr.operand) : undefined;
    case 'SelectorExpr':
      return extended(expr.operand, `.${expr.name.name}`);
    case 'IndexExpr':
      return extended(expr.operand, site.text({ start: expr.operand.end, end: expr.end }));
    case 'CallExpr':
      if (site.builtinOf(expr) === 'len' && expr.args[0]) return extended(expr.args[0], 'len');
      return expr.args.length === 0 ? extended(expr.callee, '()') : undefined;
    default:
      return undefined;
  }
}

/** The steps that lead on from `start` to `path`, if it goes that way. */
export function stepsBeyond(
  start: AccessPath | undefined,
  path: AccessPath | undefined,
): readonly string[] | undefined {
  if (!start || start.root !== path?.root) return undefined;
  const follows = start.steps.every((step, index) => step === path.steps[index]);
  return follows ? path.steps.slice(start.steps.length) : undefined;
}

/** The same part of each is compared, either way round. Gives the steps to that part. */
export function partCompared(
  site: Site,
  { left, right }: Comparison,
  first: AccessPath | undefined,
  second: AccessPath | undefined,
): readonly string[] | undefined {
  const sides = [accessPathOf(site, left), accessPathOf(site, right)];
  for (const [one, other] of [sides, sides.toReversed()]) {
    const steps = stepsBeyond(first, one);
    if (steps && steps.join() === stepsBeyond(second, other)?.join()) return steps;
  }
  return undefined;
}
