import type { Call, IrFunction } from '../ir/ir';
import { isUsed } from '../ir/temporaries';
import type { FlowEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { Cell } from './memory/cell';

/** All the events of the instruction that an event belongs to. */
export function eventsOfOperation({ events }: Facts, { index, at }: FlowEvent): readonly FlowEvent[] {
  const belongs = (other: FlowEvent | undefined): boolean =>
    other?.at.operation === at.operation &&
    (at.operation.kind !== 'return' || other.at.cause?.call === at.cause?.call);
  let [start, end] = [index, index + 1];
  while (belongs(events[start - 1])) start--;
  while (belongs(events[end])) end++;
  return events.slice(start, end);
}

/** Whether the event's instruction does nothing that anyone could want, other than to write inside the cell. */
export function onlyWrites(facts: Facts, event: FlowEvent, cell: Cell): boolean {
  const { operation, cause } = event.at;
  const events = eventsOfOperation(facts, event);
  const call = events.find((other) => other.kind === 'call');
  if (call ? (call.summary?.isImpure ?? true) : facts.isImpure(operation)) return false;
  if (cause?.call && usesResults(facts.fn, cause.call)) return false;
  if (operation.kind === 'call' && !cause && usesResults(facts.fn, operation)) return false;
  if (operation.kind === 'assign' && operation.form !== 'plain' && operation.form !== 'update') return false;
  const writes = events.filter((other) => other.kind === 'write').filter(({ how }) => how !== 'extend');
  return writes.length > 0 && writes.every((write) => cell.contains(write.cell));
}

function usesResults(fn: IrFunction, call: Call): boolean {
  return call.results.some((result) => isUsed(fn, result));
}
