import { buildFix } from '../../edit/build';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { isSamePlace } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { freshName } from '../../edit/scope';
import { siteOf } from '../../edit/site';
import { anchorForPreparing, declareBefore } from '../../edit/statements';
import type { Expr, FuncLit } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { capitalized } from '../../wording/words';

/** Copies the variable just before it is assigned, and lets the literal use that copy. */
export function keepEarlierFix(home: Home, target: Expr, literal: FuncLit): Fix {
  const site = siteOf(home);
  return buildFix(`Keep the earlier ${site.quote(target)} under a new name`, (change) => {
    if (hasEffects(site, target)) refuse(`${site.quote(target)} would be evaluated twice`);
    const anchor = anchorForPreparing(site, target);
    const inner = unparen(target);
    const ident = inner.kind === 'SelectorExpr' ? inner.name : inner;
    const name = freshName(
      change,
      site,
      anchor.list,
      `previous${ident.kind === 'Ident' ? capitalized(ident.name) : ''}`,
    );
    declareBefore(change, site, anchor, `${name} := ${site.text(target)}`);
    for (const use of site.find(literal, 'Ident', 'SelectorExpr', 'IndexExpr', 'StarExpr')) {
      if (isSamePlace(site, use, target)) change.replace(site, use, name);
    }
  });
}
