import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { cloneStatement } from '../../edit/clone';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { holderOf, shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { localAt } from '../../edit/scope';
import { callableAround } from '../../edit/signature/callable';
import { type Site, siteOf } from '../../edit/site';
import {
  anchorForPreparing,
  insertAfter,
  insertAtTop,
  insertBefore,
  listHolding,
} from '../../edit/statements';
import { reassignmentsOf } from '../../edit/writes';
import type { Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';

/**
 * Gives a copy of a struct its own slice or map. `shared` is the slice or map that is written into, as the
 * write spells it: `c.Tags` for `c.Tags[0] = x`. For `c.Rows[i]` both levels are cloned.
 */
export function cloneFieldFix(home: Home, shared: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Clone ${site.quote(shared)}, so that the original keeps its own`, (change) => {
    if (hasEffects(site, shared)) refuse(`${site.quote(shared)} would be evaluated again`);
    const [outermost, ...inner] = sharedLevels(site, unparen(shared));
    const copy = outermost && site.variableOf(holderOf(site, outermost));
    if (!outermost || !copy) refuse(`${site.quote(shared)} is reached through a pointer that both share`);

    const atCopy =
      site.find(outermost, 'IndexExpr').length === 0 && cloneAtCopy(change, site, copy, outermost);
    const lines = (atCopy ? inner : [outermost, ...inner]).map((level) =>
      cloneStatement(change, site, level),
    );
    if (lines.length > 0) insertBefore(change, site, anchorForPreparing(site, shared).statement, ...lines);
  });
}

/** The slices and maps on the way to the expression, and then itself. */
function sharedLevels(site: Site, expr: Expr): Expr[] {
  const holder = holderOf(site, expr);
  const isElement = holder.kind === 'IndexExpr' && shapeOf(site, holder.operand).kind !== 'pointer';
  return isElement ? [...sharedLevels(site, unparen(holder.operand)), expr] : [expr];
}

/** Where the copy is made, one clone serves every later write. False if there is no one such place. */
function cloneAtCopy(change: Change, site: Site, copy: Variable, field: Expr): boolean {
  const declarer = copy.ident && site.enclosing(copy.ident, 'AssignStmt', 'GenDecl', 'RangeStmt', 'Field');
  const isCopiedOnce = reassignmentsOf(site, copy).length === 0 && copy.role !== 'result';
  if (!declarer || !isCopiedOnce) return false;
  if (declarer.kind === 'Field' || declarer.kind === 'RangeStmt') {
    const { body } = declarer.kind === 'Field' ? callableAround(site, declarer) : declarer;
    if (localAt(site, copy.name, body.start + 1) !== copy) return false;
    insertAtTop(change, site, body, cloneStatement(change, site, field));
    return true;
  }
  if (!listHolding(site, declarer)) return false;
  insertAfter(change, site, declarer, cloneStatement(change, site, field));
  return true;
}
