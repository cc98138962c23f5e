import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import type { Fix } from '../../edit/fix';
import { pinPlace } from '../../edit/pin';
import { holderOf, isMapEntry, isSamePlace } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { freshName, nameAfterType } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { anchorForEvaluating, declareBefore } from '../../edit/statements';
import { insertStores } from '../../edit/store-back';
import { offsetOf, storePoints } from '../../edit/store-points';
import { writesIn } from '../../edit/writes';
import type { Expr, IndexExpr } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import type { Home } from '../../types/entity';

/**
 * Reads a map's entry into a variable, changes that and stores it back. `place` is the entry or a part of
 * it: the target of the assignment, or the operand of the pointer method.
 */
export function updateEntryFix(home: Home, place: Expr): Fix {
  const site = siteOf(home);
  const entry = holderOf(site, place);
  return buildFix(`Read ${site.quote(entry)}, change it and store it back`, (change) => {
    if (entry.kind !== 'IndexExpr' || !isMapEntry(site, entry)) {
      refuse(`${site.quote(entry)} is not in a map`);
    }
    updateEntry(change, site, entry, place);
  });
}

function updateEntry(change: Change, site: Site, entry: IndexExpr, place: Expr): void {
  const anchor = anchorForEvaluating(change, site, entry);
  const written = writesIn(site, anchor.statement)
    .map(({ target }) => holderOf(site, target))
    .filter((holder) => site.enclosing(holder, 'Block') === site.enclosing(entry, 'Block'))
    .filter((holder) => !contains(holder, entry) && isSamePlace(site, holder, entry));
  const points = storePoints(site, [place]);

  const name = freshName(change, site, anchor.list, nameAfterType(site.info.typeOf(entry), 'entry'), 'entry');
  const pinned = pinPlace(change, site, entry, anchor.statement, points.map(offsetOf));
  declareBefore(change, site, anchor, `${name} := ${pinned}`);
  for (const mention of [entry, ...written]) change.exchange(site, mention, name);
  insertStores(change, site, points, [`${pinned} = ${name}`]);
}
