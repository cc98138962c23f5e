/** Calls of `slices.Delete` and its kin that move elements which something else still needs. */
import type { FactCache } from '../../flow/cache';
import { readOf } from '../../flow/carrying';
import type { Facts } from '../../flow/interpret/analyse';
import { isFull } from '../../flow/memory/contents';
import { callSitesOf } from '../../flow/package-uses';
import { type Resize, resizeOf } from '../../flow/resizing';
import { fieldOfCell } from '../../flow/typing';
import { isUsed } from '../../ir/temporaries';
import { isInTestFile } from '../shared/test-code';
import type { CodeLocation } from '../shared/writes-through';
import { changes, parameterOf, receiverFieldOf } from './bases';
import { useByCaller } from './callers';
import type { Stretch } from './elements';
import { useOfOldSlice } from './old-slice';

export interface Shift {
  readonly resize: Resize;
  /** Undefined for a field of the receiver, which is left in that state for whoever reads it next. */
  readonly use: CodeLocation | undefined;
}

export function shiftsOf(cache: FactCache, facts: Facts): Shift[] {
  // A test reads the old slice in order to say what failed, or to check what became of it.
  if (isInTestFile(facts.fn)) return [];
  return facts.byKind.call.flatMap((event): Shift[] => {
    const resize = resizeOf(facts.fn, event.call);
    if (!resize || resize.slice.kind !== 'load' || !movesElements(facts, resize)) return [];
    const given = readOf(facts, event, resize.slice.place);
    // Of the others, any element after the first is likely to move.
    const first = takesIndex(resize) ? resize.call.args[1] : 1;
    const stretch: Stretch = { first, count: Infinity };
    const here = given && useOfOldSlice(cache, facts, event, given, stretch);
    const use = here ? { facts, node: here.node } : useInCaller(cache, facts, resize);
    return use || spoilsField(cache, facts, resize) ? [{ resize, use }] : [];
  });
}

/** A result that is dropped is the lost append's mistake. */
function movesElements(facts: Facts, { call, how, name, slice }: Resize): boolean {
  if (how === 'capacity' || !call.results.some((result) => isUsed(facts.fn, result))) return false;
  const contents = facts.contentsOf(slice);
  return contents.extent.length !== 0 && (name !== 'Insert' || !isFull(contents));
}

function takesIndex({ name }: Resize): boolean {
  return ['Delete', 'Insert', 'Replace'].includes(name);
}

/** A function that filters its argument may well be meant to, which makes that a matter for a hint. */
function useInCaller(cache: FactCache, facts: Facts, resize: Resize): CodeLocation | undefined {
  const position = resize.name === 'Delete' ? parameterOf(facts, facts.contentsOf(resize.slice)) : undefined;
  if (position === undefined) return undefined;
  return useByCaller(cache, facts.fn, position, { first: undefined, count: Infinity })?.use;
}

/** Neither the method nor any caller gives the field the shorter slice, so it keeps zeros at its end. */
function spoilsField(cache: FactCache, facts: Facts, { how, slice }: Resize): boolean {
  const cell = how === 'removes' ? receiverFieldOf(facts, facts.contentsOf(slice)) : undefined;
  const { func } = facts.fn;
  if (!cell || !func || facts.byKind.write.some((write) => changes(write, cell))) return false;
  const field = fieldOfCell(cell);
  return !callSitesOf(cache, func).some((caller) =>
    caller.facts.byKind.write.some((write) => write.store && fieldOfCell(write.cell) === field),
  );
}
