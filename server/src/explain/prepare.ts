import { allocationOf } from '../escape/allocations/allocations';
import { candidatesOf } from '../escape/allocations/candidates';
import { placementOf } from '../escape/escape';
import type { FactCache } from '../flow/cache';
import { quickFactsOf } from '../flow/facts';
import { functionsOf } from '../ir/functions';
import type { Home } from '../types/entity';

/** The warnings of a file must not wait for a generated function with thousands of them. */
const MOST_PER_FUNCTION = 20;

/**
 * Does in small steps the slow part of a first hover in a declaration: its facts, and deciding between stack and
 * heap, which can lead far into libraries.
 */
export function* prepareHovers(cache: FactCache, home: Home): Generator<void> {
  if (home.declaration.keyword !== 'func' || home.declaration.hasErrors()) return;
  for (const fn of functionsOf(home)) {
    quickFactsOf(cache, fn);
    yield;
    const variables = fn.locals.filter(({ addressed, variable }) => addressed && variable);
    for (const local of variables.slice(0, MOST_PER_FUNCTION)) {
      placementOf(cache, fn, local);
      yield;
    }
    const ownSites = candidatesOf(fn).filter(({ kind }) => kind !== 'call');
    for (const candidate of ownSites.slice(0, MOST_PER_FUNCTION)) {
      allocationOf(cache, candidate);
      yield;
    }
  }
}
