/** Follows a reference that a function of the module returned back into that function. */
import type { Call, IrFunction } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import type { FactCache } from '../cache';
import type { Facts } from '../interpret/analyse';
import { calledFunc } from '../summary/library';
import type { Shape } from '../summary/summary';
import { type Origin, originsOf } from './origins';

const MAX_DEPTH = 2;

/** What the callee's summary says of the result, which costs less than to look inside. */
export function shapeOfResult({ byKind }: Facts, { root }: Origin): Shape | undefined {
  if (root.kind !== 'result') return undefined;
  return byKind.call.find(({ call }) => call === root.call)?.summary?.results[root.index];
}

/**
 * The origins inside the callee, and inside those that it calls in turn. Only a callee that gives the same thing on
 * every path is followed: one that copies on some paths may do so just where it matters.
 */
export function originsInCallee(cache: FactCache, { root, steps, isSure }: Origin, depth = 1): Origin[] {
  if (root.kind !== 'result' || depth > MAX_DEPTH) return [];
  const fn = bodyOf(cache, root.call);
  const result = fn?.results[root.index];
  if (!fn || !result) return [];
  const origins = fn.blocks.flatMap((block) => {
    const { terminator: operation } = block;
    if (operation.kind !== 'return') return [];
    return originsOf({
      fn,
      at: { block, operation },
      value: loadLocal(result, operation.node),
      steps,
      isSure,
    });
  });
  const given = origins.filter((origin) => origin.root.kind !== 'other' || origin.root.value.kind !== 'zero');
  const [first] = given;
  if (!first || given.some((origin) => !isSameRoot(origin, first))) return [];
  return [first, ...originsInCallee(cache, first, depth + 1)];
}

function bodyOf(cache: FactCache, call: Call): IrFunction | undefined {
  const func = calledFunc(call);
  const isOwn = func?.home?.pkg.origin === 'workspace' && !func.home.declaration.hasErrors();
  return isOwn ? cache.irOf(func) : undefined;
}

function isSameRoot({ root: a }: Origin, { root: b }: Origin): boolean {
  if (a.kind === 'global' && b.kind === 'global') return a.variable === b.variable;
  if (a.kind === 'input' && b.kind === 'input') return a.local === b.local;
  if (a.kind === 'other' && b.kind === 'other') return a.value === b.value;
  return a.kind === 'result' && b.kind === 'result' && a.call === b.call;
}
