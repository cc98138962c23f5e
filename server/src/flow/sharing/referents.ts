/** Whether what a reference leads to is one piece of memory on every path. */
import { cycleEndOf } from '../../ir/cycles';
import type { Local } from '../../ir/ir';
import type { Facts } from '../interpret/analyse';
import type { Cell } from '../memory/cell';
import { eventsBefore, mayChange } from './history';
import type { Point } from './point';

/** Whether two references that both lead to the cell must lead to the same memory. */
export function isOnePiece(point: Point, cell: Cell): boolean {
  if (!cell.isSingle()) return false;
  const { origin } = cell.object;
  if (origin.kind === 'result') return isSetOnce(point.facts, origin.local);
  if (origin.kind !== 'pointee') return true;
  const { holder } = origin;
  if (!holder.object.external) return true;
  if (!isOnePiece(point, holder)) return false;
  return holder.object.origin.kind === 'result' || !mayChange(point, eventsBefore(point), holder);
}

export function isUnknown({ object }: Cell): boolean {
  return object.origin.kind === 'collapsed';
}

function isSetOnce(facts: Facts, result: Local): boolean {
  const call = facts.events.find((event) => event.kind === 'call' && event.call.results.includes(result));
  return call !== undefined && cycleEndOf(facts.fn, call.at.block) === undefined;
}
