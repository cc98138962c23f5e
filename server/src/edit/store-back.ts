import type { CallExpr } from '../syntax/ast';
import { errorType } from '../types/universe';
import type { Change } from './change';
import { freshName } from './scope';
import type { Site } from './site';
import { anchorForEvaluating, declareBefore, insertAfter, insertAtTop, insertBefore } from './statements';
import type { StorePoint } from './store-points';

/** Puts the statement `store` at each of the points. */
export function insertStores(change: Change, site: Site, points: readonly StorePoint[], store: string): void {
  for (const { statement, side, call } of points) {
    if (call) hoistResults(change, site, call);
    if (side === 'before') insertBefore(change, site, statement, store);
    else if (side === 'else') change.insert(site, statement.end, ` else {\n${store}\n}`);
    else if (side === 'top' && statement.kind === 'Block') insertAtTop(change, site, statement, store);
    else insertAfter(change, site, statement, store);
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
