import { readOf } from './carrying';
import type { LocalCopy, RangeCopy } from './copies';
import type { FlowEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { Cell } from './memory/cell';
import { allAtoms, type Contents } from './memory/contents';
import { callerPathOf } from './summary/export-paths';
import { findAfter } from './timeline';

/**
 * Whether anyone is known to look at the collection that an element was copied from, after the event: it is a
 * caller's or a global's, or the function uses it again. If not, the copy is all that there is.
 */
export function isSourceWanted(
  facts: Facts,
  { write, source }: RangeCopy | LocalCopy,
  after: FlowEvent,
): boolean {
  const { space } = facts;
  const element = source.kind === 'load' ? readOf(facts, write, source.place) : undefined;
  if (!element) return false;
  const { object } = element.cell;
  if (isCallersOrGlobal(facts, element.cell)) return true;
  if (object.origin.kind === 'collapsed') return false;
  const leadsThere = (contents: Contents): boolean =>
    allAtoms(contents).some((atom) => space.targetOf(atom)?.object === object);
  const isKept = facts.byKind.keep.some(
    ({ escapes, sink, carried }) =>
      escapes && sink !== 'unknown' && carried.some((atom) => space.targetOf(atom)?.object === object),
  );
  const uses = (event: FlowEvent): boolean =>
    event.kind === 'read' &&
    event.at.operation !== write.at.operation &&
    (event.cell.object === object || leadsThere(event.contents));
  return isKept || findAfter(facts, after, uses) !== undefined;
}

export function isCallersOrGlobal({ fn }: Facts, cell: Cell): boolean {
  return callerPathOf(fn, cell) !== undefined || isInGlobal(cell);
}

export function isInGlobal({ object: { origin } }: Cell): boolean {
  return origin.kind === 'pointee' ? isInGlobal(origin.holder) : origin.kind === 'global';
}
