import { MemoTable, remember } from '../../base/memo';
import type { Call } from '../../ir/ir';
import type { Behaviour } from '../../library/facts';
import { behaviourOf, packageFactsOf } from '../../library/lookup';
import type { Func } from '../../types/entity';
import { ELEMENT } from '../memory/cell';
import { holdsReferences } from '../memory/references';
import {
  ANYTHING,
  DEREF,
  type Effect,
  EMPTY_SHAPE,
  type KeepEffect,
  type Reference,
  type Shape,
  type Signal,
  type Summary,
  UNKNOWN_SHAPE,
  type WriteKind,
} from './summary';

const summaries = new MemoTable<Func, Summary>();

/** The declared function or method that a call names, an interface's method included. */
export function calledFunc({ callee }: Call): Func | undefined {
  if (callee.kind === 'dynamic') return callee.method;
  return callee.kind === 'function' ? callee.func : undefined;
}

/** Undefined for a function that the table does not list. */
export function describedSummary(func: Func): Summary | undefined {
  const behaviour = behaviourOf(func);
  if (!behaviour) return undefined;
  return remember(summaries, func, () => summarize(func, behaviour));
}

/**
 * A library function that is given no references can do nothing to its caller's memory, so its source is
 * not worth reading. One of a dependency's that has no result is read all the same, as it may never return.
 */
export function assumedSummary(func: Func): Summary | undefined {
  const { home, receiver, type } = func;
  const inputs = receiver ? [receiver, ...type.params] : type.params;
  if (!home || inputs.some((input) => holdsReferences(input.type))) return undefined;
  if (home.pkg.origin !== 'standard' && type.results.length === 0) return undefined;
  return remember(summaries, func, () =>
    summarize(func, packageFactsOf(home.pkg).pure ? { pure: true } : { joins: true }),
  );
}

function summarize(func: Func, behaviour: Behaviour): Summary {
  const hasReceiver = func.abstract || func.receiver !== undefined;
  const inputs = Array.from({ length: func.type.params.length + (hasReceiver ? 1 : 0) }, (_, input) => input);
  const isRead = (input: number): boolean => {
    const param = func.type.params[input - (hasReceiver ? 1 : 0)];
    return (
      (!param || holdsReferences(param.type)) &&
      !behaviour.refills?.includes(input) &&
      !(input === behaviour.fills && behaviour.replaces)
    );
  };
  const read = inputs.filter(isRead);
  const parsesSet = behaviour.flag === 'parses' && hasReceiver;
  const effects: Effect[] = [
    ...read.map((input) => reading(input, behaviour.updates?.includes(input) ?? false)),
    ...each(behaviour.updates, (input) => writing(input, [DEREF], 'update')),
    ...each(behaviour.changes, (input) => writing(input, [ANYTHING], 'update')),
    ...each(behaviour.refills, (input) => writing(input, [DEREF, ELEMENT], 'refill')),
    ...each(behaviour.reorders, (input) => writing(input, [DEREF, ELEMENT], 'reorder')),
    ...each(behaviour.keeps, (input) => keeping(input, 'callee')),
    ...each(behaviour.exposes, (input) => keeping(input, 'unknown')),
    ...each(behaviour.spawns, (input) => keeping(input, 'goroutine')),
    ...each(behaviour.inspects, (input) => signalling(valueAt(input), 'inspect')),
    ...each(behaviour.compares, (input) => signalling(valueAt(input), 'compare')),
    ...each(behaviour.follows ?? behaviour.updates, (input) => signalling(valueAt(input), 'follow')),
    ...each(behaviour.calls, (input) => signalling(valueAt(input), 'invoke')),
    ...(behaviour.recycles === undefined ? [] : [signalling(valueAt(behaviour.recycles), 'recycle')]),
    ...(behaviour.releases === undefined ? [] : [signalling(valueAt(behaviour.releases), 'release')]),
    ...(parsesSet ? [signalling(valueAt(0), 'parse')] : []),
    ...filling(func, behaviour),
  ];
  return {
    effects,
    results: func.type.results.map(({ type }, index) => {
      const isPart = behaviour.returns !== undefined && type.kind === 'slice';
      return index === 0 || isPart ? resultShape(behaviour) : UNKNOWN_SHAPE;
    }),
    isImpure: !behaviour.pure,
    joins: behaviour.joins ?? false,
    parsesFlags: behaviour.flag === 'parses',
    returns: !behaviour.ends,
  };
}

function each(inputs: readonly number[] | undefined, effect: (input: number) => Effect): Effect[] {
  return (inputs ?? []).map(effect);
}

function valueAt(input: number, steps: readonly number[] = []): Reference {
  return { input, steps, address: false };
}

function reading(input: number, feeds: boolean): Effect {
  return { kind: 'read', path: { input, steps: [ANYTHING] }, feeds };
}

function writing(input: number, steps: readonly number[], how: WriteKind): Effect {
  return { kind: 'write', path: { input, steps }, how, node: undefined, must: true, isSideEffect: false };
}

function keeping(input: number, sink: KeepEffect['sink']): Effect {
  return {
    kind: 'keep',
    path: valueAt(input),
    sink,
    into: undefined,
    collects: true,
    node: undefined,
    must: true,
  };
}

function signalling(path: Reference, signal: Signal): Effect {
  return { kind: 'signal', path, signal, node: undefined };
}

function filling(func: Func, { fills, fillsSlices, replaces }: Behaviour): Effect[] {
  if (fills === undefined) return [];
  const target = valueAt(fills, func.type.variadic ? [DEREF, ELEMENT] : []);
  return [
    signalling(target, fillsSlices ? 'fillSlice' : 'fill'),
    ...(fillsSlices || replaces ? [] : [signalling(target, 'merge')]),
    writing(fills, [...target.steps, replaces ? DEREF : ANYTHING], 'refill'),
  ];
}

function resultShape({ returns, splits, clones, fresh, set, full }: Behaviour): Shape {
  const holding = (source: Reference, window: boolean): Shape => ({
    ...EMPTY_SHAPE,
    set: false,
    sources: [{ ...source, window }],
  });
  const sliceOf = (element: Shape): Shape => ({
    ...EMPTY_SHAPE,
    set: false,
    made: { ...UNKNOWN_SHAPE, parts: [[ELEMENT, element]] },
  });
  if (returns !== undefined) return { ...holding(valueAt(returns), true), full: full ?? false };
  if (splits !== undefined) return sliceOf({ ...holding(valueAt(splits), true), full: full ?? false });
  if (clones !== undefined) return sliceOf(holding(valueAt(clones, [DEREF, ELEMENT]), false));
  if (fresh) return { ...EMPTY_SHAPE, made: UNKNOWN_SHAPE };
  if (full) return { ...sliceOf(EMPTY_SHAPE), full };
  return { ...UNKNOWN_SHAPE, set: set ?? false };
}
