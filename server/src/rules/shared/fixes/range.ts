import { valueAssignedTo } from '../../../edit/assignments';
import { buildFix } from '../../../edit/build';
import type { Fix } from '../../../edit/fix';
import { type Intent, requireLikeOriginal } from '../../../edit/intent';
import { shapeOf } from '../../../edit/places';
import { isElementOf, rangeByIndex, storeBackInRange } from '../../../edit/range-index';
import { type Site, siteOf } from '../../../edit/site';
import { writesIn } from '../../../edit/writes';
import type { Node, RangeStmt } from '../../../syntax/ast';
import type { Home } from '../../../types/entity';

/**
 * Makes writes to the loop's value variable last: through the index, or for a map by storing back.
 * `writes` are the statements or calls that write it. Plain assignments are found without them.
 */
export function rangeWriteFix(home: Home, loop: RangeStmt, writes: readonly Node[]): Fix {
  const site = siteOf(home);
  if (shapeOf(site, loop.subject).kind !== 'map' && !storesBack(site, loop)) {
    return rangeByIndexFix(home, loop, 'share');
  }
  const title = `Store ${site.quote(loop.value ?? loop)} back in ${site.quote(loop.subject)}`;
  return buildFix(title, (change) => storeBackInRange(change, site, loop, writes));
}

/**
 * Uses `s[i]` in place of the loop's value variable, so `&v` becomes `&s[i]`. With `preserve` the fix is
 * disabled if a write to the variable would then change the element.
 */
export function rangeByIndexFix(home: Home, loop: RangeStmt, intent: Intent): Fix {
  const site = siteOf(home);
  const title = `Use the element of ${site.quote(loop.subject)} itself, through its index`;
  return buildFix(title, (change) => {
    const value = loop.value && site.variableOf(loop.value);
    if (value && intent === 'preserve') requireLikeOriginal(site, value);
    rangeByIndex(change, site, loop);
  });
}

/** Whether the loop stores its variable back on some path already. */
function storesBack(site: Site, loop: RangeStmt): boolean {
  return writesIn(site, loop.body).some(({ target }) => {
    const value = isElementOf(site, target, loop.subject) ? valueAssignedTo(site, target) : undefined;
    return !!value && !!loop.value && site.variableOf(value) === site.variableOf(loop.value);
  });
}
