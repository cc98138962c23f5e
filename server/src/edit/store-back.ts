import type { CallExpr, Expr, Node } from '../syntax/ast';
import type { Variable } from '../types/entity';
import { errorType } from '../types/universe';
import type { Change } from './change';
import { pinPlace } from './pin';
import { holderOf, isAssignable, isMapEntry, isSamePlace } from './places';
import { refuse } from './refusal';
import { freshName, nameAfterType } from './scope';
import type { Site } from './site';
import { anchorForEvaluating, declareBefore, insertAfter, insertAtTop, insertBefore } from './statements';
import { offsetOf, storePointsOf, type StorePoint } from './store-points';

/** Assigns the variable to the place that it was copied from, after each of its writes. */
export function storeBack(
  change: Change,
  site: Site,
  copy: Variable,
  place: Expr,
  writes: readonly Node[],
): void {
  const entry = holderOf(site, place);
  if (!isAssignable(site, entry)) refuse(`${site.quote(place)} cannot be assigned to`);
  const isOriginal = (target: Expr): boolean => isSamePlace(site, target, place);
  const points = storePointsOf(site, { variable: copy, from: place.end, writes, isOriginal });
  const life = { start: place.end, end: (copy.scope ?? site.home.declaration).end };
  const offsets = points.map(offsetOf);
  if (entry === place || !isMapEntry(site, entry)) {
    insertStores(change, site, points, [`${pinPlace(change, site, place, life, offsets)} = ${copy.name}`]);
    return;
  }
  // A part of a map's entry cannot be assigned to, so the whole entry is read, changed and stored.
  const target = pinPlace(change, site, entry, life, offsets);
  const path = site.text({ start: entry.end, end: place.end });
  if (/[[()]/.test(path)) refuse(`${site.quote(place)} cannot be assigned to`);
  for (const point of points) {
    const name = freshName(
      change,
      site,
      site.home.declaration,
      nameAfterType(site.info.typeOf(entry), 'entry'),
    );
    insertStores(
      change,
      site,
      [point],
      [`${name} := ${target}`, `${name}${path} = ${copy.name}`, `${target} = ${name}`],
    );
  }
}

export function insertStores(
  change: Change,
  site: Site,
  points: readonly StorePoint[],
  lines: readonly string[],
): void {
  for (const { statement, side, call } of points) {
    if (call) hoistResults(change, site, call);
    if (side === 'before') insertBefore(change, site, statement, ...lines);
    else if (side === 'else') change.insert(site, statement.end, ` else {\n${lines.join('\n')}\n}`);
    else if (side === 'top' && statement.kind === 'Block') insertAtTop(change, site, statement, ...lines);
    else insertAfter(change, site, statement, ...lines);
  }
}

/** `return v.Next()` has to call, then store, then return. */
function hoistResults(change: Change, site: Site, call: CallExpr): void {
  const anchor = anchorForEvaluating(change, site, call);
  const type = site.info.typeOf(call);
  const names = (type.kind === 'tuple' ? type.types : [type])
    .map((result) => freshName(change, site, anchor.list, result === errorType ? 'err' : 'result'))
    .join(', ');
  declareBefore(change, site, anchor, `${names} := ${change.exchange(site, call, names)}`);
}
