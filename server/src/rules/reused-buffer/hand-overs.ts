/** References that go to another goroutine, and whether the function waits until that is done with them. */
import { awaits } from '../../flow/awaiting';
import type { FactCache } from '../../flow/cache';
import { isAsynchronous } from '../../flow/carrying';
import { ownCalleesOf } from '../../flow/dispatch';
import type { KeepEvent } from '../../flow/events';
import { summaryOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { calledFunc } from '../../flow/summary/library';
import { ANYTHING, type Effect } from '../../flow/summary/summary';
import type { EventTest } from '../../flow/timeline';
import { behaviourOf } from '../../library/lookup';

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

/** A test for where the function waits after the hand-over, if only for an answer on a connection. */
export function waitsForReply(cache: FactCache, facts: Facts, handOver: KeepEvent): EventTest {
  return (event) => {
    if (event.at.operation === handOver.at.operation || isAsynchronous(event)) return false;
    const reads = event.kind === 'call' && behaviourOf(calledFunc(event.call))?.awaits === true;
    return reads || awaits(cache, facts, event);
  };
}
