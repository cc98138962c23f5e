import type { Expr, SelectorExpr } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { Selection } from '../types/info';
import { coreType } from '../types/shape';
import type { UnderlyingType } from '../types/type';
import type { Site } from './site';

export function shapeOf(site: Site, expr: Expr): UnderlyingType {
  return coreType(site.info.typeOf(expr));
}

/** The expression that this one is a field or an array element of, with no pointer between them. */
export function holderOf(site: Site, expr: Expr): Expr {
  const inner = unparen(expr);
  if (inner.kind === 'IndexExpr' && shapeOf(site, inner.operand).kind === 'array') {
    return holderOf(site, inner.operand);
  }
  const isField = inner.kind === 'SelectorExpr' && site.info.selectionOf(inner)?.kind === 'field';
  return isField && !goesThroughPointer(site, inner) ? holderOf(site, inner.operand) : inner;
}

/** The name or call that a chain of selectors, indices and dereferences starts from. */
export function startOf(site: Site, expr: Expr): Expr {
  const inner = unparen(expr);
  const continues =
    inner.kind === 'IndexExpr' ||
    inner.kind === 'StarExpr' ||
    (inner.kind === 'SelectorExpr' && site.info.selectionOf(inner) !== undefined);
  return continues ? startOf(site, inner.operand) : inner;
}

/** Whether a pointer is followed to reach the field, or the method's receiver. */
export function goesThroughPointer(site: Site, selector: SelectorExpr): boolean {
  const selection = site.info.selectionOf(selector);
  return shapeOf(site, selector.operand).kind === 'pointer' || (!!selection && embedsPointer(selection));
}

export function embedsPointer(selection: Selection): boolean {
  const embedded = selection.kind === 'field' ? selection.path.slice(0, -1) : selection.path;
  return embedded.some(({ field }) => field.type.kind === 'pointer');
}

export function isAddressable(site: Site, expr: Expr): boolean {
  const holder = holderOf(site, expr);
  switch (holder.kind) {
    case 'Ident':
      return site.variableOf(holder) !== undefined;
    case 'StarExpr':
      return true;
    case 'SelectorExpr':
      return site.variableOf(holder.name) !== undefined;
    case 'IndexExpr':
      return ['slice', 'pointer'].includes(shapeOf(site, holder.operand).kind);
    default:
      return false;
  }
}

/** Whether `&` may be put before it. */
export function acceptsAddressOf(site: Site, expr: Expr): boolean {
  return unparen(expr).kind === 'CompositeLit' || isAddressable(site, expr);
}

export function isMapEntry(site: Site, expr: Expr): boolean {
  const inner = unparen(expr);
  return inner.kind === 'IndexExpr' && shapeOf(site, inner.operand).kind === 'map';
}

export function isAssignable(site: Site, expr: Expr): boolean {
  return isAddressable(site, expr) || isMapEntry(site, expr);
}

/** Whether the two are written alike and start from the same variable. */
export function isSamePlace(site: Site, a: Expr, b: Expr): boolean {
  const spell = (expr: Expr): string => site.text(unparen(expr)).replace(/\s/g, '');
  return spell(a) === spell(b) && site.variableOf(startOf(site, a)) === site.variableOf(startOf(site, b));
}
