import { hasEffects } from '../edit/effects';
import { holderOf, isAssignable, isMapEntry, shapeOf } from '../edit/places';
import { hasElements, rangeByIndex } from '../edit/range-index';
import { contains, type Site } from '../edit/site';
import { isAliased, writesIn, writesTo } from '../edit/writes';
import type { FactCache } from '../flow/cache';
import { mayChangeIn } from '../flow/may-change';
import type { Block, Expr, RangeStmt } from '../syntax/ast';
import { type Caveat, type Cursor, mayChange, offer, type Refactoring } from './refactoring';
import { caveatOfSharing } from './sharing';

/** On the header of a `range` over a slice or an array: `s[i]` in place of the value variable. */
export function rangeOverIndex({ cache, site, node }: Cursor): Refactoring[] {
  const loop = site.enclosing(node, 'RangeStmt', 'Block');
  if (loop?.kind !== 'RangeStmt' || !loop.value || !hasElements(site, loop.subject)) return [];
  const value = site.variableOf(loop.value);
  if (!value || value.name === '_') return [];
  const caveat = caveatOfSharing(cache, site, loop.body, value) ?? caveatOfRereading(cache, site, loop);
  return [
    offer(`Range over ${site.quote(loop.subject)} by index`, caveat, (change) =>
      rangeByIndex(change, site, loop),
    ),
  ];
}

/** A range evaluates its subject once, and copies it if it is an array. `s[i]` reads it at each use. */
function caveatOfRereading(cache: FactCache, site: Site, { subject, body }: RangeStmt): Caveat | undefined {
  const parts = site.find(subject, 'Ident', 'SelectorExpr', 'IndexExpr', 'StarExpr');
  const canChange = parts.some((part) => isRead(site, part) && canChangeIn(cache, site, body, part));
  return canChange ? mayChange(`the loop follows changes to ${site.quote(subject)}`) : undefined;
}

/** In `a.b.c` the struct `a.b` is only passed through, unless it is a pointer. */
function isRead(site: Site, part: Expr): boolean {
  const { parent } = site.contextOf(part);
  if (parent?.kind === 'SelectorExpr' && (parent.name === part || shapeOf(site, part).kind === 'struct')) {
    return false;
  }
  return isAssignable(site, part);
}

function canChangeIn(cache: FactCache, site: Site, body: Block, part: Expr): boolean {
  // Entries are not told apart by type, since nothing can point into one.
  if (
    isMapEntry(site, part) &&
    (hasEffects(site, body) || writesIn(site, body).some(({ target }) => isMapEntry(site, target)))
  ) {
    return true;
  }
  const variable = site.variableOf(holderOf(site, part));
  if (variable && writesTo(site, variable).some(({ node }) => contains(body, node))) return true;
  if (variable && variable.role !== 'global' && !isAliased(site, variable)) return false;
  return mayChangeIn(cache, site.home, body, site.info.typeOf(part)).length > 0;
}
