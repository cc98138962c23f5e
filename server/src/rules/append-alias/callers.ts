/** A function overwrites elements of a slice that it was given, and a caller still wants them. */
import type { FactCache } from '../../flow/cache';
import { firstOf, readOf } from '../../flow/carrying';
import type { AppendEvent, FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { isFull, NOTHING } from '../../flow/memory/contents';
import { valuesGiven } from '../../flow/origins';
import { type CallSite, callSitesWhere } from '../../flow/package-uses';
import type { IrFunction, Value } from '../../ir/ir';
import { isLoadOf } from '../../ir/same';
import { isUsed, sourceOf } from '../../ir/temporaries';
import { isInTestFile } from '../shared/test-code';
import type { CodeLocation } from '../shared/writes-through';
import { type AppendOverwrite, comesFrom, parameterOf } from './bases';
import { countOf, type Stretch } from './elements';
import { useOfSecondHalf } from './halves';
import { useOfOldSlice } from './old-slice';
import { firstPartOf, isFirstPart, useOfRest, wholeOf } from './window';

export interface CallerUse {
  readonly call: CodeLocation;
  readonly use: CodeLocation;
}

/** How many calls above the append the slicing is looked for. */
const MAX_CALLS = 2;

export function overSliceOfCaller(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
): AppendOverwrite | undefined {
  const count = countOf(facts, append.value);
  const found = overRestOfArgument(cache, facts, append, count) ?? overArgument(cache, facts, append, count);
  return found && { kind: 'slice of caller', append, ...found };
}

/** The caller passes `s[:k]`, which the function appends to. */
function overRestOfArgument(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  count: number,
): CallerUse | undefined {
  const position = parameterOf(facts, append.base);
  return position === undefined ? undefined : useOfRestAbove(cache, facts.fn, position, count, 1);
}

function useOfRestAbove(
  cache: FactCache,
  callee: IrFunction,
  position: number,
  count: number,
  depth: number,
): CallerUse | undefined {
  const isWorthReading = (fn: IrFunction, arg: Value): boolean => {
    const values = [sourceOf(fn, arg), ...valuesGiven(fn, arg)];
    if (values.some((value) => value.kind === 'slice' && isFirstPart(value))) return true;
    return depth < MAX_CALLS && fn !== callee && fn.params.some((param) => isLoadOf(arg, param));
  };
  return firstOf(callsPassing(cache, callee, position, isWorthReading), (site) => {
    const { facts, event } = site;
    const given = event.args[position] ?? NOTHING;
    const slicing = isFull(given) ? undefined : firstPartOf(given);
    if (slicing) {
      // What it may have become since, in another call, can end anywhere.
      if (given.atoms.some((atom) => atom.kind === 'ref' && atom.site !== slicing)) return undefined;
      const use =
        useOfRest(cache, facts, slicing, event, count) ??
        useOfSecondHalf(cache, facts, slicing, event, count);
      return callerUse(site, use);
    }
    const forwarded = depth < MAX_CALLS ? parameterOf(facts, given) : undefined;
    return forwarded === undefined ? undefined : useOfRestAbove(cache, facts.fn, forwarded, count, depth + 1);
  });
}

/** The function returns an append to `s[:k]` of the `s` that it is passed. */
function overArgument(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  count: number,
): CallerUse | undefined {
  const slicing = firstPartOf(append.base);
  const whole = slicing && wholeOf(facts, slicing);
  const isResult = whole && comesFrom(facts, append);
  if (
    !isResult ||
    !facts.byKind.exit.some(({ results }) => results.some(({ atoms }) => atoms.some(isResult)))
  ) {
    return undefined;
  }
  const position = parameterOf(facts, whole.contents);
  const first = slicing.high?.kind === 'constant' ? slicing.high : undefined;
  return position === undefined ? undefined : useByCaller(cache, facts.fn, position, { first, count });
}

/** A caller takes the function's result for a new slice, and then reads the one that it passed. */
export function useByCaller(
  cache: FactCache,
  callee: IrFunction,
  position: number,
  stretch: Stretch,
): CallerUse | undefined {
  // A test reads what it passed in order to say what failed, or to check that it did change.
  const isNamed = (fn: IrFunction, arg: Value): boolean => arg.kind === 'load' && !isInTestFile(fn);
  return firstOf(callsPassing(cache, callee, position, isNamed), (site) => {
    const { facts, event } = site;
    const arg = event.call.args[position];
    const read = arg?.kind === 'load' ? readOf(facts, event, arg.place) : undefined;
    const takesResult = event.call.results.some((result) => isUsed(facts.fn, result));
    return read && takesResult
      ? callerUse(site, useOfOldSlice(cache, facts, event, read, stretch))
      : undefined;
  });
}

function callerUse({ facts, event }: CallSite, use: FlowEvent | undefined): CallerUse | undefined {
  return use && { call: { facts, node: event.node }, use: { facts, node: use.node } };
}

/** Only the callers that pass such an argument are analysed. */
function callsPassing(
  cache: FactCache,
  { func }: IrFunction,
  position: number,
  test: (fn: IrFunction, arg: Value) => boolean,
): CallSite[] {
  if (!func) return [];
  return callSitesWhere(
    cache,
    func,
    (fn, { args }) => args[position] !== undefined && test(fn, args[position]),
  );
}
