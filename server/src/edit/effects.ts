import type { CallExpr, Expr, Span } from '../syntax/ast';
import type { Site } from './site';

export function hasEffects(site: Site, region: Span): boolean {
  return effectsIn(site, region).length > 0;
}

/** The calls and receives. Conversions and builtins that only compute are not among them. */
export function effectsIn(site: Site, region: Span): Expr[] {
  return site
    .find(region, 'CallExpr', 'UnaryExpr')
    .filter((node) => (node.kind === 'CallExpr' ? !onlyComputes(site, node) : node.operator === '<-'));
}

function onlyComputes(site: Site, call: CallExpr): boolean {
  return site.info.isType(call.callee) || ['len', 'cap', 'min', 'max'].includes(site.builtinOf(call) ?? '');
}
