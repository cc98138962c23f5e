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

/** A slicing that leaves elements after its end, and the read of the slice that it is cut from. */
export interface Window {
  readonly slicing: Slice;
  readonly whole: ReadEvent;
}

export function overRestOfSlice(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell | undefined,
): AppendOverwrite | undefined {
  const window = windowOf(facts, append.base);
  if (!window || window.whole.cell === base || mayOverflow(facts, append, window.slicing)) return undefined;
  const { slicing, whole } = window;
  const filtersInPlace =
    isStoredBack(facts, append, base) && reaches(facts, append, append, (event) => event === whole);
  if (filtersInPlace) return undefined;
  const ends: EventTest = (event) => changes(event, whole.cell);
  const shiftsAgain = (): boolean =>
    readsRestItself(append, slicing) &&
    reaches(facts, whole, append, ends) &&
    reaches(facts, append, whole, ends) &&
    hasWitness(cache, facts, [{ at: append }, { at: whole, avoiding: ends }]);
  const use =
    useOfRest(cache, facts, window, append, countOf(facts, append.value)) ??
    (shiftsAgain() ? whole : undefined);
  return use && { kind: 'rest of slice', append, window: slicing, use: use.node };
}

export function windowOf(facts: Facts, { atoms }: Contents): Window | undefined {
  const slicing = firstOf(atoms, (atom) =>
    atom.kind === 'ref' && atom.site?.kind === 'slice' ? atom.site : undefined,
  );
  if (!slicing || !isFirstPart(slicing) || slicing.operand.kind !== 'load') return undefined;
  const { place } = slicing.operand;
  const whole = facts.byKind.read.find((read) => read.place === place);
  return whole?.certain && !whole.cell.isRepeated() ? { slicing, whole } : undefined;
}

/** `s[:0]` is how an array is reused on purpose. */
export function isFirstPart({ high, max }: Slice): boolean {
  return high !== undefined && !max && integerOf(high) !== 0;
}

/** Where the whole slice is read after `growth` has written so many elements past the window. */
export function useOfRest(
  cache: FactCache,
  facts: Facts,
  { slicing, whole }: Window,
  growth: FlowEvent,
  count: number,
): FlowEvent | undefined {
  const ends: EventTest = (event) => changes(event, whole.cell);
  if (!reaches(facts, whole, growth, ends)) return undefined;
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
