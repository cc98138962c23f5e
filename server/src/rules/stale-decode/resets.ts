/** What a loop does to a part of the value that it decodes into: uses it, or clears it for the next turn. */
import { shortNameOf } from '../../flow/callee-names';
import { isAsynchronous, refersTo } from '../../flow/carrying';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { isTruncation } from '../../flow/retention';

/** `leftover`: what the input leaves out stays. `overwrite`: a slice that was kept is filled again. */
export type Harm = 'leftover' | 'overwrite';

/** A guess about calls that cannot be seen into, so it only ever leads to silence. */
export const RESETTING_NAMES = /reset|clear|zero|init|default/i;

export function uses(event: FlowEvent, cell: Cell): boolean {
  if (isAsynchronous(event)) return false;
  if (event.kind === 'keep') return event.sink === 'unknown' && event.carried.some(refersTo(cell));
  return event.kind === 'read' && event.use !== 'locate' && event.cell.overlaps(cell);
}

/** Emptying a slice or map in place ends the leftovers, but not the overwriting. */
export function isReset(facts: Facts, event: FlowEvent, cell: Cell, harm: Harm): boolean {
  const { operation } = event.at;
  if (event.kind === 'write') {
    if (event.how === 'refill' || !event.cell.overlaps(cell)) return false;
    const truncates = event.store !== undefined && isTruncation(event.store.value);
    return truncates ? harm === 'leftover' : event.how === 'set' || event.imprecise;
  }
  if (event.kind === 'read') {
    if (harm !== 'leftover' || !event.cell.overlaps(cell)) return false;
    const isCleared = eventsOfOperation(facts, event).some(
      (other) => other.kind === 'write' && other.how === 'clear',
    );
    return isCleared || isDeletion(event) || isEmptiedByRange(facts, event, cell);
  }
  return operation.kind === 'call' && uses(event, cell) && RESETTING_NAMES.test(shortNameOf(operation.node));
}

function isDeletion({ at: { operation } }: FlowEvent): boolean {
  return (
    operation.kind === 'call' &&
    operation.callee.kind === 'builtin' &&
    ['delete', 'clear'].includes(operation.callee.name)
  );
}

/** `for key := range m { delete(m, key) }`, whose body no path need enter. */
function isEmptiedByRange(facts: Facts, read: FlowEvent, cell: Cell): boolean {
  return facts.byKind.read.some(
    (other) =>
      other.cell.overlaps(cell) &&
      isDeletion(other) &&
      other.at.block.loop?.node.kind === 'RangeStmt' &&
      other.at.block.loop.node.subject === read.node,
  );
}
