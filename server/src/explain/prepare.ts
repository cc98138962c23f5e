import { interruptibly } from '../base/interruption';
import { MemoTable } from '../base/memo';
import { takeWithin } from '../base/steps';
import { allocationOf } from '../escape/allocations/allocations';
import { candidatesOf } from '../escape/allocations/candidates';
import { placementOf } from '../escape/escape';
import type { FactCache } from '../flow/cache';
import { quickFactsOf } from '../flow/facts';
import { hastySurveyor } from '../flow/survey';
import { functionsOf } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import type { Home } from '../types/entity';
import { hoverAt } from './hover';

/** The warnings of a file must not wait for a generated function with thousands of them. */
const MOST_PER_FUNCTION = 20;

/** How many of a function's variables have had their turn. Hovers are prepared again after each edit. */
const hoveredAhead = new MemoTable<IrFunction, number>();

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
    yield* hoverAhead(cache, fn);
  }
}

/** Hovers over the variables, for the sake of what that leaves in the caches. It gives up on one that would pause. */
function* hoverAhead(cache: FactCache, fn: IrFunction): Generator<void> {
  const at = { pkg: fn.home.pkg, file: fn.home.declaration.file };
  const options = { format: 'markdown', surveyor: hastySurveyor(cache) } as const;
  const names = fn.locals.flatMap(({ role, variable }) => (role === 'variable' && variable?.ident) || []);
  for (const name of names.slice(hoveredAhead.get(fn) ?? 0, MOST_PER_FUNCTION)) {
    hoveredAhead.set(fn, (hoveredAhead.get(fn) ?? 0) + 1);
    takeWithin(
      interruptibly(() => hoverAt(cache, at, name.start, options)),
      0,
    );
    yield;
  }
}
