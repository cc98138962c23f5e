/** Whether a read of a slice looks at the elements that were overwritten. */
import type { FlowEvent, ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { type Cell, ELEMENT } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import type { Append, Value } from '../../ir/ir';
import { integerOf, sameValue } from '../../ir/same';
import { forEachValue, rootOf } from '../../ir/visit';

/** A run of elements. */
export interface Stretch {
  /** Undefined where it may start anywhere. */
  readonly first: Value | number | undefined;
  /** `Infinity` where it is not known. */
  readonly count: number;
}

export const WHOLE: Stretch = { first: 0, count: Infinity };

export function countOf(facts: Facts, { elements, spread }: Append): number {
  if (!spread) return elements.length;
  if (spread.kind === 'constant' && spread.value.kind === 'string') return spread.value.bytes.length;
  return facts.contentsOf(spread).extent.length ?? Infinity;
}

/** The event passes the slice on, ranges over it, or indexes it. Asking for its length does not count. */
export function readsStretch(facts: Facts, event: FlowEvent, slice: Cell, stretch: Stretch): boolean {
  if (event.kind !== 'read' || event.cell !== slice || !event.place || event.use === 'locate') return false;
  const { operation } = event.at;
  const isRanged =
    operation.kind === 'assign' &&
    operation.form === 'temporary' &&
    operation.stores[0]?.value.kind === 'load';
  const arrays = targetsOf(facts.space, event.contents);
  const events = eventsOfOperation(facts, event);
  // What an append itself reads comes before the read of the slice.
  const readsElement = events
    .slice(events.indexOf(event))
    .some(
      (other) =>
        other.kind === 'read' &&
        arrays.some((array) => array.child(ELEMENT).contains(other.cell)) &&
        !isOtherElement(other, stretch),
    );
  return (event.use === 'copy' || isRanged || readsElement) && !mayLeaveOut(event, stretch);
}

/** How many elements lie between the end of one slicing and the start of another, at least. Undefined if unknown. */
export function gapBetween(end: Value, start: Value): number | undefined {
  if (sameValue(end, start)) return 0;
  const [from, to] = [integerOf(end), integerOf(start)];
  if (from !== undefined && to !== undefined) return from <= to ? to - from : undefined;
  if (start.kind !== 'binary' || start.operator !== '+' || !sameValue(start.left, end)) return undefined;
  return start.right.kind === 'intrinsic' && start.right.name === 'len' ? 1 : integerOf(start.right);
}

/** A fixed index that is not known to be in the stretch. */
export function isOtherElement({ place }: ReadEvent, { first, count }: Stretch): boolean {
  const root = place && rootOf(place);
  const element = root?.kind === 'sliceElement' ? root : place;
  const index =
    element?.kind === 'sliceElement' || element?.kind === 'element' ? integerOf(element.index) : undefined;
  const start = numberOf(first) ?? Infinity;
  return index !== undefined && (index < start || index >= start + count);
}

/** The read is only the operand of a slicing that is not known to reach into the stretch. */
function mayLeaveOut(read: FlowEvent, { first, count }: Stretch): boolean {
  const reachesIn = (low: Value): boolean => {
    if (typeof first !== 'object') return first !== undefined;
    const isBefore = (integerOf(low) ?? Infinity) <= (integerOf(first) ?? 0);
    const gap = gapBetween(first, low);
    return isBefore || gap === 0 || (gap !== undefined && gap < count && count < Infinity);
  };
  let mayLeave = false;
  forEachValue(read.at.operation, (value) => {
    if (value.kind !== 'slice' || value.operand.node !== read.node) return;
    mayLeave ||= value.low ? !reachesIn(value.low) : value.high !== undefined;
  });
  return mayLeave;
}

function numberOf(position: Stretch['first']): number | undefined {
  return typeof position === 'number' ? position : integerOf(position);
}
