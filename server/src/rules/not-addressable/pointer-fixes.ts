/** Fixes where a pointer and what it points to are taken for each other. */
import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { canUseNew, pointToCopy } from '../../edit/new-copy';
import { type Site, siteOf } from '../../edit/site';
import type { Expr, Node } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import type { Misfit } from '../../types/fault';
import { pointeeOf } from '../../types/faults/meant';
import { underlying } from '../../types/shape';
import { unknownType } from '../../types/universe';

/** `p = 5` may also mean `*p = 5`. That comes first for a parameter, whose caller would not see a new pointer. */
export function constantFixes(home: Home, { node, wanted, target }: Misfit): Fix[] {
  const site = siteOf(home);
  const means = canUseNew(site, node.start) ? 'with `new`' : 'in a variable';
  const pointTo = buildFix(`Point to a copy of ${site.quote(node)}, ${means}`, (change) => {
    pointToCopy(change, site, node, pointeeOf(wanted));
  });
  const variable = target?.kind === 'Ident' ? site.info.entityOf(target) : undefined;
  if (!target || variable?.kind !== 'variable') return [pointTo];
  const writeThrough = followPointerFix(home, target);
  const isCallers = variable.role === 'param' || variable.role === 'receiver';
  return isCallers ? [writeThrough, pointTo] : [pointTo, writeThrough];
}

export function followPointerFix(home: Home, pointer: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Use what ${site.quote(pointer)} points to`, (change) => {
    const star = strayStarOf(site, pointer);
    if (star) change.wrap(site, { start: star.start, end: pointer.end }, '(', ')');
    else change.dereference(site, pointer);
  });
}

/** The `*` of `*s[i]` applies to the element. Unless that is a pointer, it was meant for `s`. */
function strayStarOf(site: Site, pointer: Expr): Node | undefined {
  const element = site.parentOf(pointer);
  const container = underlying(pointeeOf(site.info.typeOf(pointer)) ?? unknownType);
  if (element?.kind !== 'IndexExpr' || ('element' in container && pointeeOf(container.element))) {
    return undefined;
  }
  let outer = site.parentOf(element);
  while (outer?.kind === 'IndexExpr' || outer?.kind === 'SelectorExpr') outer = site.parentOf(outer);
  return outer?.kind === 'StarExpr' && outer.operand.start === pointer.start ? outer : undefined;
}
