/** `append(s[:k], …)` while the rest of `s` is still wanted. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { AppendEvent, FlowEvent, ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { type Cell, ELEMENT } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { loadedVariable } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { type EventTest, findAfter, reaches } from '../../flow/timeline';
import type { Slice } from '../../ir/ir';
import { integerOf, samePlace, sameValue } from '../../ir/same';
import { forEachValue, rootOf } from '../../ir/visit';
import { type AppendOverwrite, changes, isStoredBack, startsFull } from './bases';

export function overRestOfSlice(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell | undefined,
): AppendOverwrite | undefined {
  const window = firstOf(append.base.atoms, (atom) =>
    atom.kind === 'ref' && atom.site?.kind === 'slice' ? atom.site : undefined,
  );
  if (!window?.high || window.max || integerOf(window.high) === 0 || window.operand.kind !== 'load') {
    return undefined;
  }
  const { place } = window.operand;
  const whole = facts.byKind.read.find((read) => read.place === place);
  if (mayOverflow(facts, append, window)) return undefined;
  if (!whole?.certain || whole.cell.isRepeated() || whole.cell === base) return undefined;
  const filtersInPlace =
    isStoredBack(facts, append, base) && reaches(facts, append, append, (event) => event === whole);
  const ends: EventTest = (event) => changes(event, whole.cell);
  if (filtersInPlace || !reaches(facts, whole, append, ends)) return undefined;
  const use = findAfter(
    facts,
    append,
    (event) => event !== whole && readsRest(facts, event, whole.cell, append, window),
    (event) => ends(event) || event === whole,
  );
  const again = !use && reaches(facts, append, whole, ends) && readsRestItself(append, window);
  const later = again ? whole : use;
  const isShown = later && hasWitness(cache, facts, [{ at: append }, { at: later, avoiding: ends }]);
  return isShown ? { kind: 'rest of slice', append, window, use: later.node } : undefined;
}

/** A literal has room for few elements, and nothing says that another slice, of unknown length, is so short. */
function mayOverflow(facts: Facts, append: AppendEvent, window: Slice): boolean {
  const { spread } = append.value;
  if (!spread || readsRestItself(append, window)) return false;
  const variable = loadedVariable(window.operand);
  const isSmall =
    append.base.extent.capacity !== undefined || (variable?.role === 'global' && startsFull(variable));
  return isSmall && facts.contentsOf(spread).extent.length === undefined;
}

/** `append(s[:i], s[i+1:]...)` shifts `s`, so doing it again to the same `s` works on shifted elements. */
function readsRestItself({ value: { spread } }: AppendEvent, { operand }: Slice): boolean {
  const source = spread?.kind === 'slice' ? spread.operand : undefined;
  return source?.kind === 'load' && operand.kind === 'load' && samePlace(source.place, operand.place);
}

function readsRest(facts: Facts, event: FlowEvent, slice: Cell, append: AppendEvent, window: Slice): boolean {
  if (event.kind !== 'read' || event.cell !== slice || !event.place || event.use === 'locate') return false;
  const { operation } = event.at;
  const isRanged =
    operation.kind === 'assign' &&
    operation.form === 'temporary' &&
    operation.stores[0]?.value.kind === 'load';
  const arrays = targetsOf(facts.space, event.contents);
  const events = eventsOfOperation(facts, event);
  // What the append itself reads comes before the read of the slice.
  const readsElement = events
    .slice(events.indexOf(event))
    .some(
      (other) =>
        other.kind === 'read' &&
        arrays.some((array) => array.child(ELEMENT).contains(other.cell)) &&
        !isOtherElement(facts, other, append, window),
    );
  return (event.use === 'copy' || isRanged || readsElement) && !mayLeaveOut(event, window);
}

/** A fixed index that is not known to be among those that the append writes. */
function isOtherElement(
  facts: Facts,
  { place }: ReadEvent,
  { value }: AppendEvent,
  { high }: Slice,
): boolean {
  const root = place && rootOf(place);
  const index = root?.kind === 'sliceElement' ? integerOf(root.index) : undefined;
  const first = integerOf(high) ?? Infinity;
  const count = value.spread
    ? (facts.contentsOf(value.spread).extent.length ?? Infinity)
    : value.elements.length;
  return index !== undefined && (index < first || index >= first + count);
}

/** The read is only the operand of a slicing that is not known to hold the first element past the window. */
function mayLeaveOut(read: FlowEvent, { high: end }: Slice): boolean {
  let mayLeave = false;
  forEachValue(read.at.operation, (value) => {
    if (value.kind !== 'slice' || value.operand.node !== read.node) return;
    const { low, high } = value;
    const isFromThere =
      low && end && (sameValue(low, end) || (integerOf(low) ?? Infinity) <= (integerOf(end) ?? 0));
    mayLeave ||= low ? !isFromThere : high !== undefined;
  });
  return mayLeave;
}
