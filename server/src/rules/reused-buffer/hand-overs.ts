/** References that go to another goroutine, and whether the function waits until that is done with them. */
import type { FactCache } from '../../flow/cache';
import { shortNameOf } from '../../flow/callee-names';
import { isAsynchronous } from '../../flow/carrying';
import { ownCalleesOf } from '../../flow/dispatch';
import type { CallEvent, KeepEvent } from '../../flow/events';
import { summaryOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { calledFunc } from '../../flow/summary/library';
import { ANYTHING, type Effect } from '../../flow/summary/summary';
import type { EventTest } from '../../flow/timeline';
import type { Call, IrFunction } from '../../ir/ir';
import { operationsOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';

/** How many calls down a wait is looked for. */
const MAX_DEPTH = 2;

/** A guess about calls that cannot be seen into, so it only ever leads to silence. */
const WAITING_NAMES = /wait|flush|sync|join|drain|barrier|close|stop|shutdown|recv|receive|result/i;

/** It is sent, given to a goroutine, or queued by a callee, which may be behind an interface of the module. */
export function isHandOver(cache: FactCache, facts: Facts, keep: KeepEvent): boolean {
  const { sink, at } = keep;
  if (at.cause && at.cause.timing !== 'now') return false;
  if (sink !== 'unknown') return sink === 'channel' || sink === 'goroutine' || sink === 'callee';
  const call = at.cause?.call;
  if (call?.callee.kind !== 'dynamic') return false;
  const input = call.args.findIndex((arg) => keep.values.includes(arg));
  const keepsInput = (effect: Effect): boolean =>
    effect.kind === 'keep' &&
    effect.path.input === input &&
    !effect.path.steps.includes(ANYTHING) &&
    (effect.sink === 'store' ? effect.collects : effect.sink !== 'unknown');
  return (
    input > 0 &&
    ownCalleesOf(cache, facts, call).some((method) =>
      summaryOf(cache, facts.fn, method)?.effects.some(keepsInput),
    )
  );
}

/**
 * A test for where the function waits after the hand-over. Unlike `waitsAfter`, it takes no lock and no
 * ordinary call for a wait, since nearly every writer logs or counts something on its way out.
 */
export function waitsForReply(cache: FactCache, facts: Facts, handOver: KeepEvent): EventTest {
  return (event) => {
    const { operation, cause } = event.at;
    if (operation === handOver.at.operation || isAsynchronous(event)) return false;
    if (event.kind === 'call') return isWaitingCall(cache, facts, event);
    return event.kind === 'join' && !cause && !(operation.kind === 'select' && operation.otherwise);
  };
}

function isWaitingCall(cache: FactCache, facts: Facts, { call, at }: CallEvent): boolean {
  if (at.cause?.closure) return bodyWaits(cache, at.cause.closure, 0);
  const bodies = ownCalleesOf(cache, facts, call).flatMap((func) => cache.irOf(func) ?? []);
  return callWaits(cache, call, MAX_DEPTH) || bodies.some((body) => bodyWaits(cache, body, 1));
}

function callWaits(cache: FactCache, call: Call, depth: number): boolean {
  if (call.mode === 'go' || call.callee.kind === 'builtin') return false;
  const func = calledFunc(call);
  const behaviour = behaviourOf(func);
  if (behaviour) return behaviour.awaits === true;
  const body = func?.home?.pkg.origin === 'workspace' && depth < MAX_DEPTH ? cache.irOf(func) : undefined;
  if (body && bodyWaits(cache, body, depth + 1)) return true;
  return WAITING_NAMES.test(shortNameOf(call.node));
}

function bodyWaits(cache: FactCache, fn: IrFunction, depth: number): boolean {
  return operationsOf(fn).some((operation) => {
    if (operation.kind === 'call') return callWaits(cache, operation, depth);
    if (operation.kind === 'select') return !operation.otherwise;
    return (
      operation.kind === 'receive' || (operation.kind === 'next' && operation.iteration.over === 'channel')
    );
  });
}
