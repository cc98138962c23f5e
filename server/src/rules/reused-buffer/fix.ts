import { buildFix } from '../../edit/build';
import { cloneCall, cloneStatement } from '../../edit/clone';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { isSamePlace, shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { callOf } from '../../edit/signature/callable';
import { type Site, siteOf } from '../../edit/site';
import { insertAfter, listHolding } from '../../edit/statements';
import type { Expr } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { holdsPointers } from '../../types/shape';

/**
 * Clones a window on a reused buffer where it is kept, or, if what is kept only holds the window, where
 * that is made. `buffer` is the reader whose method gives the window, or the slice that it is cut from.
 */
export function cloneWindowFix(home: Home, kept: Expr | undefined, buffer: Expr): Fix {
  const site = siteOf(home);
  const shape = kept && shapeOf(site, kept);
  const window = shape?.kind === 'slice' && !holdsPointers(shape.element) ? kept : onlyWindowOn(site, buffer);
  return buildFix(`Keep a clone of ${site.quote(window ?? buffer)}`, (change) => {
    if (!window) refuse(`it is not clear which part of ${site.quote(buffer)} is kept`);
    const type = site.info.typeOf(window);
    if (type.kind !== 'tuple') {
      change.wrap(site, window, ...cloneCall(change, site, window.start, type));
      return;
    }
    const statement = site.parentOf(window);
    const target = statement?.kind === 'AssignStmt' && listHolding(site, statement) && statement.left[0];
    if (!target || hasEffects(site, target)) refuse('the slice does not go straight into a variable');
    insertAfter(change, site, statement, cloneStatement(change, site, target));
  });
}

function onlyWindowOn(site: Site, buffer: Expr): Expr | undefined {
  const { parent } = site.contextOf(buffer);
  if (parent?.kind === 'SelectorExpr') return callOf(site, parent);
  const whole = buffer.kind === 'SliceExpr' ? buffer.operand : buffer;
  const later = site.find({ start: buffer.end, end: site.home.declaration.end }, 'SliceExpr');
  const windows = later.filter(({ operand }) => isSamePlace(site, operand, whole));
  return windows.length === 1 ? windows[0] : undefined;
}
