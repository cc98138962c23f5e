/** The slice that was given to a function which moves its elements is read afterwards, under any of its names. */
import type { FactCache } from '../../flow/cache';
import { firstOf, readOf } from '../../flow/carrying';
import type { FlowEvent, ReadEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { hasWitness } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { type EventTest, findAfter, liesBetween, reaches } from '../../flow/timeline';
import { kindOf } from '../../types/shape';
import { changes } from './bases';
import { readsStretch, type Stretch } from './elements';

export function useOfOldSlice(
  cache: FactCache,
  facts: Facts,
  edit: FlowEvent,
  given: ReadEvent,
  stretch: Stretch,
): FlowEvent | undefined {
  if (!given.certain || given.cell.isRepeated()) return undefined;
  return firstOf([given.cell, ...otherNamesOf(facts, edit, given.cell)], (name) => {
    const ends: EventTest = (event) => changes(event, name) || renews(event, name.object);
    const use = findAfter(facts, edit, (event) => readsStretch(facts, event, name, stretch), ends);
    return use && hasWitness(cache, facts, [{ at: edit }, { at: use, avoiding: ends }]) ? use : undefined;
  });
}

/** The variables and fields that the slice was assigned to or from, and that still hold the same. */
function otherNamesOf(facts: Facts, edit: FlowEvent, slice: Cell): Cell[] {
  return facts.byKind.write.flatMap((write) => {
    const source = copiedBy(facts, write);
    const other = write.cell === slice ? source : source === slice && write.cell;
    if (!other || other.isRepeated() || !write.certain) return [];
    const parts: EventTest = (event) => changes(event, slice) || changes(event, other);
    const isSame = reaches(facts, write, edit, parts) && !liesBetween(facts, write, edit, parts);
    return isSame ? [other] : [];
  });
}

function copiedBy(facts: Facts, write: WriteEvent): Cell | undefined {
  const value = write.store?.value;
  const read =
    value?.kind === 'load' && kindOf(value.type) === 'slice' ? readOf(facts, write, value.place) : undefined;
  return read?.certain ? read.cell : undefined;
}
