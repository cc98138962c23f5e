/** A func literal that is returned or registered, wraps a captured parameter, and stores the wrapper back in it. */
import type { FactCache } from '../../flow/cache';
import type { Sink, WriteEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { pointeeType } from '../../flow/typing';
import { guardsOf } from '../../ir/guards';
import type { IrFunction, Local, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { operandsOf, operandsOfValue, operationsOf } from '../../ir/visit';
import { walk } from '../../syntax/walk';
import { namedTypeName } from '../../types/names';
import { kindOf } from '../../types/shape';
import { errorType } from '../../types/universe';
import { isGuarded } from './guards';

export interface Rewrap {
  readonly write: WriteEvent;
  readonly local: Local;
}

const REQUEST_TYPES = ['net/http.Request', 'context.Context'];

export function rewrapsOf(cache: FactCache, facts: Facts): Rewrap[] {
  const { fn } = facts;
  if (fn.captures.length === 0) return [];
  return facts.byKind.write.flatMap((write) => {
    const { store } = write;
    const local = store?.target.kind === 'local' ? store.target.local : undefined;
    if (!store || local?.role !== 'capture') return [];
    const isRewrap =
      wraps(fn, store.value, local) &&
      isHandler(cache, fn, local, write) &&
      !isGuarded(facts, write) &&
      !isDoneOnce(facts, write);
    return isRewrap ? [{ write, local }] : [];
  });
}

/** The value is made from the variable's: by a call that is given it, by a literal that holds it, or by `append`. */
function wraps(fn: IrFunction, held: Value, local: Local): boolean {
  const value = sourceOf(fn, held);
  if (value.kind === 'closure') return value.captured.some((other) => isCopyOf(fn, other, local));
  const temporary = temporaryOf(value);
  const call = temporary && definitionOf(fn, temporary);
  if (call?.kind !== 'call' && (value.kind === 'load' || value.kind === 'slice')) return false;
  // `state = state(input)` moves a machine on.
  if (call?.kind === 'call' && call.callee.kind === 'indirect' && isLoadOf(call.callee.value, local)) {
    return false;
  }
  const parts = call?.kind === 'call' ? operandsOf(call) : operandsOfValue(value);
  return parts.some((part) => isLoadOf(sourceOf(fn, part), local) || wraps(fn, part, local));
}

function isCopyOf(fn: IrFunction, { variable }: Local, original: Local): boolean {
  const stores = variable ? settingsOf(fn, variable).stores : [];
  return stores.some(({ store }) => isLoadOf(store.value, original));
}

function isLoadOf(value: Value, local: Local): boolean {
  return (
    (value.kind === 'load' || value.kind === 'address') &&
    value.place.kind === 'local' &&
    value.place.local === local
  );
}

/** Elsewhere a closure that builds on what it captures is a generator or an accumulator, which is meant to. */
function isHandler(cache: FactCache, fn: IrFunction, local: Local, write: WriteEvent): boolean {
  const kind = kindOf(local.type);
  if (kind === 'basic' || kind === 'string' || local.type === errorType) return false;
  const takesRequest = fn.params.some(({ type }) =>
    REQUEST_TYPES.includes(namedTypeName(kindOf(type) === 'pointer' ? pointeeType(type) : type) ?? ''),
  );
  const delegates = kind !== 'slice' && kind !== 'pointer' && delegatesAfter(fn, local, write);
  const isParameter = local.variable?.role === 'param';
  const sinks = sinksOf(cache, fn);
  if (sinks.includes('result')) return isParameter ? takesRequest || delegates : takesRequest && delegates;
  const isRegistered =
    sinks.includes('callee') || sinks.includes('store') || (takesRequest && sinks.includes('unknown'));
  return isParameter && delegates && isRegistered;
}

/** It calls the variable, or passes its own arguments to a method of it. */
function delegatesAfter(fn: IrFunction, { variable }: Local, { at }: WriteEvent): boolean {
  const isOwnParameter = (value: Value): boolean => fn.params.some((param) => isLoadOf(value, param));
  const end = at.operation.kind === 'assign' ? at.operation.node.end : 0;
  return operationsOf(fn).some((call) => {
    if (call.kind !== 'call' || call.node.start < end) return false;
    const { callee } = call.node;
    const name = callee.kind === 'SelectorExpr' ? callee.operand : callee;
    if (name.kind !== 'Ident' || fn.info.entityOf(name) !== variable) return false;
    return name === callee || call.args.some(isOwnParameter);
  });
}

/** Where the function around the literal lets it go. */
function sinksOf(cache: FactCache, fn: IrFunction): Sink[] {
  const keeps = fn.parent ? factsOf(cache, fn.parent).byKind.keep : [];
  return keeps
    .filter(
      ({ escapes, carried }) =>
        escapes && carried.some((atom) => atom.kind === 'closure' && atom.site.fn === fn),
    )
    .map(({ sink }) => sink);
}

/** It lies under a test of a captured variable that the literal sets. */
function isDoneOnce({ fn, byKind }: Facts, { at }: WriteEvent): boolean {
  const changed = byKind.write.flatMap(({ cell: { object } }) =>
    object.local?.role === 'capture' ? [object.local.variable] : [],
  );
  let isTested = false;
  for (const { branch } of guardsOf(fn, at.block)) {
    walk(branch.node, (node) => {
      if (node.kind === 'Ident') isTested ||= changed.some((variable) => variable === fn.info.entityOf(node));
      return true;
    });
  }
  return isTested;
}
