import type { Expr, Span } from '../syntax/ast';
import type { Change } from './change';
import { shapeOf } from './places';
import { refuse } from './refusal';
import { meansTheSameAt, nameAfter } from './scope';
import type { Site } from './site';
import { hoist } from './statements';
import { isStable, writesAffecting } from './writes';

/**
 * Text that means the same place again at each of the offsets. A key, index or pointer that is computed
 * by a call, changes in the region or is hidden there moves into a variable first. A slice or map is named
 * as before, since if it has been replaced it is the new one that matters.
 */
export function pinPlace(change: Change, site: Site, place: Expr, region: Span, offsets: number[]): string {
  const isVisible = (expr: Expr): boolean => offsets.every((offset) => meansTheSameAt(site, expr, offset));

  function pin(expr: Expr): string {
    if (expr.kind === 'ParenExpr') return `(${pin(expr.operand)})`;
    if (expr.kind === 'StarExpr') return `*${pinOperand(expr.operand)}`;
    if (expr.kind === 'SelectorExpr' && site.info.selectionOf(expr)) {
      return `${pinOperand(expr.operand)}.${expr.name.name}`;
    }
    if (expr.kind === 'IndexExpr' && expr.indices[0]) {
      const operand = pinOperand(expr.operand);
      const wish = shapeOf(site, expr.operand).kind === 'map' ? 'key' : 'index';
      return `${operand}[${pinValue(expr.indices[0], wish)}]`;
    }
    return isVisible(expr) ? site.text(expr) : refuse(`${site.quote(expr)} is hidden by another variable`);
  }

  function pinOperand(expr: Expr): string {
    const { kind } = shapeOf(site, expr);
    const isReference = kind === 'pointer' || kind === 'map' || kind === 'slice';
    const isComputed = ['CallExpr', 'TypeAssertExpr', 'UnaryExpr', 'SliceExpr'].includes(expr.kind);
    const moves = kind === 'pointer' && writesAffecting(site, expr, region).some(({ assigns }) => assigns);
    if (moves || (isReference && !isVisible(expr))) {
      return hoist(change, site, expr, nameAfter(expr, 'owner'));
    }
    return isComputed ? pinValue(expr, nameAfter(expr, 'owner')) : pin(expr);
  }

  function pinValue(expr: Expr, wish: string): string {
    if (isStable(site, expr, region) && isVisible(expr)) return site.text(expr);
    if (site.info.constantOf(expr)) refuse(`${site.quote(expr)} is hidden by another variable`);
    return hoist(change, site, expr, wish);
  }

  return pin(place);
}
