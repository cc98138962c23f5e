import { hasElements, rangeByIndex } from '../edit/range-index';
import { caveatOfRereading, caveatOfSharing } from '../edit/sharing';
import { type Cursor, offer, type Refactoring } from './refactoring';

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
