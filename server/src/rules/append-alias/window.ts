/** `append(s[:k], …)` while the rest of `s` is still wanted. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { AppendEvent, FlowEvent, ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import type { Contents } from '../../flow/memory/contents';
import { loadedVariable } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { type EventTest, findAfter, reaches } from '../../flow/timeline';
import type { Slice } from '../../ir/ir';
import { integerOf, samePlace } from '../../ir/same';
import { type AppendOverwrite, changes, isStoredBack, startsFull } from './bases';
import { countOf, readsStretch } from './elements';
import { overwritesNextChunk, useOfArray } from './neighbours';

export function overRestOfSlice(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell | undefined,
): AppendOverwrite | undefined {
  const slicing = firstPartOf(append.base);
  if (!slicing || mayOverflow(facts, append, slicing)) return undefined;
  const whole = wholeOf(facts, slicing);
  // A function that appends to a part of an array that it names is using that as storage.
  if (!whole || whole.cell === base) return undefined;
  const filtersInPlace =
    isStoredBack(facts, append, base) && reaches(facts, append, append, (event) => event === whole);
  if (filtersInPlace) return undefined;
  const use =
    useOfRest(cache, facts, slicing, append, countOf(facts, append.value)) ??
    (readsRestItself(append, slicing) && shiftsAgain(cache, facts, whole, append) ? whole : undefined);
  return use && { kind: 'rest of slice', append, window: slicing, use: use.node };
}

function shiftsAgain(cache: FactCache, facts: Facts, whole: ReadEvent, append: AppendEvent): boolean {
  const ends: EventTest = (event) => changes(event, whole.cell);
  return (
    reaches(facts, whole, append, ends) &&
    reaches(facts, append, whole, ends) &&
    hasWitness(cache, facts, [{ at: append }, { at: whole, avoiding: ends }])
  );
}

/** The slicing that a slice comes from, if it leaves elements after its end. */
export function firstPartOf({ atoms }: Contents): Slice | undefined {
  const slicing = firstOf(atoms, (atom) =>
    atom.kind === 'ref' && atom.site?.kind === 'slice' ? atom.site : undefined,
  );
  return slicing && isFirstPart(slicing) ? slicing : undefined;
}

/** The read of the one variable or field that is sliced. */
export function wholeOf(facts: Facts, { operand }: Slice): ReadEvent | undefined {
  const whole =
    operand.kind === 'load' ? facts.byKind.read.find((read) => read.place === operand.place) : undefined;
  return whole?.certain && !whole.cell.isRepeated() ? whole : undefined;
}

/** `s[:0]` is how an array is reused on purpose. */
export function isFirstPart({ high, max }: Slice): boolean {
  return high !== undefined && !max && integerOf(high) !== 0;
}

/** Where the whole slice is read after `growth` has written so many elements past the window. */
export function useOfRest(
  cache: FactCache,
  facts: Facts,
  slicing: Slice,
  growth: FlowEvent,
  count: number,
): FlowEvent | undefined {
  const whole = wholeOf(facts, slicing);
  if (!whole) return useOfArray(cache, facts, slicing, growth, count);
  const ends: EventTest = (event) => changes(event, whole.cell);
  if (!reaches(facts, whole, growth, ends)) return undefined;
  if (overwritesNextChunk(cache, facts, slicing, growth)) return whole;
  const use = findAfter(
    facts,
    growth,
    (event) => event !== whole && readsStretch(facts, event, whole.cell, { first: slicing.high, count }),
    (event) => ends(event) || event === whole,
  );
  return use && hasWitness(cache, facts, [{ at: growth }, { at: use, avoiding: ends }]) ? use : undefined;
}

/** A literal has room for few elements, and nothing says that another slice, of unknown length, is so short. */
function mayOverflow(facts: Facts, append: AppendEvent, window: Slice): boolean {
  if (!append.value.spread || readsRestItself(append, window)) return false;
  const variable = loadedVariable(window.operand);
  const isSmall =
    append.base.extent.capacity !== undefined || (variable?.role === 'global' && startsFull(variable));
  return isSmall && countOf(facts, append.value) === Infinity;
}

/** `append(s[:i], s[i+1:]...)` shifts `s`, so doing it again to the same `s` works on shifted elements. */
function readsRestItself({ value: { spread } }: AppendEvent, { operand }: Slice): boolean {
  const source = spread?.kind === 'slice' ? spread.operand : undefined;
  return source?.kind === 'load' && operand.kind === 'load' && samePlace(source.place, operand.place);
}
