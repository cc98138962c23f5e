/** Where a function's pointers come from, and what its callees do with them. */
import type { Call, IrFunction, Local, Store, Value } from '../../ir/ir';
import { callGiving, sourceOf } from '../../ir/temporaries';
import { operandsOfValue, operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { isReadOnly } from '../../library/lookup';
import type { FactCache } from '../cache';
import { quickSummaryOf } from '../facts';
import { calledFunc } from '../summary/library';
import { ANYTHING, DEREF, type Summary } from '../summary/summary';
import type { Inquiry } from './use';

/** What a callee does with the memory that an argument points to. */
export type Treatment = 'reads' | 'writes' | 'keeps' | 'unknown';

export function treatmentOf(cache: FactCache, call: Call, input: number): Treatment {
  const func = calledFunc(call);
  if (func && isReadOnly(func)) return 'reads';
  const summary = summaryOfCall(cache, call);
  if (!summary) return 'unknown';
  const effects = summary.effects.filter(({ path }) => path.input === input);
  const isOwn = (steps: readonly number[]): boolean => steps.lastIndexOf(DEREF) <= 0;
  const isWritten = effects.some((effect) => effect.kind === 'write' && isOwn(effect.path.steps));
  if (isWritten) return 'writes';
  const keeps = effects
    .filter((effect) => effect.kind === 'keep')
    .filter(({ path }) => path.steps.length === 0 || path.address || path.steps[0] === ANYTHING);
  if (keeps.some(({ sink }) => sink !== 'unknown')) return 'keeps';
  const isReturned = summary.results.some(({ sources }) =>
    sources.some((source) => source.input === input && (source.address || source.steps.length === 0)),
  );
  return keeps.length > 0 || isReturned ? 'unknown' : 'reads';
}

/** The variable that a value merely loads. */
export function localOf(fn: IrFunction, value: Value): Local | undefined {
  const source = sourceOf(fn, value);
  const local = source.kind === 'load' && source.place.kind === 'local' ? source.place.local : undefined;
  return local?.variable ? local : undefined;
}

/** Whether the pointer leads to something that this function made, and has not stored anywhere above the offset. */
export function isOwnBefore(inquiry: Inquiry, pointer: Value, offset: number): boolean {
  const { fn } = inquiry;
  const local = localOf(fn, pointer);
  if (!local) return isNew(inquiry, pointer);
  if (local.role !== 'variable' && local.role !== 'result') return false;
  const isLocal = (value: Value): boolean =>
    localOf(fn, value.kind === 'box' ? value.operand : value) === local;
  const given = storesOf(fn).filter(
    ({ target, value }) => target.kind === 'local' && target.local === local && !isLocal(value),
  );
  const isStored =
    storedValuesOf(fn).some((value) => value.node.end < offset && isLocal(value)) ||
    operationsOf(fn).some(
      (call) =>
        call.kind === 'call' &&
        call.node.end < offset &&
        call.args.some((arg, input) => isLocal(arg) && treatmentOf(inquiry.cache, call, input) === 'keeps'),
    );
  return !isStored && given.every(({ value }) => isNew(inquiry, value));
}

export function storesOf(fn: IrFunction): Store[] {
  return operationsOf(fn).flatMap((operation) => (operation.kind === 'assign' ? operation.stores : []));
}

/** The values that go into a field, an element, a global or a channel. */
export function storedValuesOf(fn: IrFunction): Value[] {
  const assigned = operationsOf(fn).flatMap((operation) => {
    if (operation.kind === 'send') return [operation.value];
    if (operation.kind !== 'assign') return [];
    return operation.stores.filter(({ target }) => target.kind !== 'local').map(({ value }) => value);
  });
  const collected = valuesOf(fn).flatMap((value) => {
    if (value.kind === 'sliceLiteral' && value.implicit) return [];
    return ['append', 'composite', 'sliceLiteral', 'mapLiteral'].includes(value.kind)
      ? operandsOfValue(value)
      : [];
  });
  return [...assigned, ...collected];
}

function isNew({ cache, fn }: Inquiry, value: Value): boolean {
  const source = sourceOf(fn, value);
  if (source.kind === 'address') return rootOf(source.place).kind === 'local';
  const call = callGiving(fn, source);
  if (!call) return source.kind === 'allocate' || source.kind === 'zero';
  const index = call.results.findIndex(
    (result) => source.kind === 'load' && source.place.kind === 'local' && source.place.local === result,
  );
  const shape = summaryOfCall(cache, call)?.results[index];
  return shape?.made !== undefined && !shape.unknown && !shape.global && shape.sources.length === 0;
}

/** It looks two calls deep, which keeps each step of a survey short. */
function summaryOfCall(cache: FactCache, call: Call): Summary | undefined {
  const func = calledFunc(call);
  return func && quickSummaryOf(cache, 1, func);
}
