/** References that go to another goroutine, and whether the function waits until that is done with them. */
import { awaits } from '../../flow/awaiting';
import type { FactCache } from '../../flow/cache';
import { isAsynchronous, keepsCarrying } from '../../flow/carrying';
import { ownCalleesOf } from '../../flow/dispatch';
import type { FlowEvent, KeepEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { isCallersOrGlobal } from '../../flow/source-use';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, reaches } from '../../flow/timeline';
import { pointeeType } from '../../flow/typing';
import { behaviourOf } from '../../library/lookup';
import type { Func } from '../../types/entity';
import { namedTypeName } from '../../types/names';

/** How many calls down a hand-over is looked for. */
const MAX_DEPTH = 2;

/** It is sent, given to a goroutine, or queued by a callee, which may be behind an interface of the module. */
export function isHandOver(cache: FactCache, facts: Facts, keep: KeepEvent, depth = 0): boolean {
  const { sink, at } = keep;
  if (at.cause && at.cause.timing !== 'now') return false;
  if (sink !== 'unknown') return sink === 'channel' || sink === 'goroutine' || sink === 'callee';
  // A summary gives up on a hand-over that any unknown call follows, so the callee's own facts are asked.
  const call = depth < MAX_DEPTH ? at.cause?.call : undefined;
  const input = call?.args.findIndex((arg) => keep.values.includes(arg)) ?? -1;
  if (!call || input < 0) return false;
  return ownCalleesOf(cache, facts, call).some((callee) => keepsInput(cache, callee, input, depth + 1));
}

function keepsInput(cache: FactCache, func: Func, input: number, depth: number): boolean {
  const fn = cache.irOf(func);
  const parameter = fn?.params[input];
  if (!fn || !parameter || parameter.role === 'receiver') return false;
  const facts = factsOf(cache, fn);
  const given = facts.space.pointeeOf(facts.space.variable(parameter).root);
  return keepsCarrying(facts, (atom) => facts.space.targetOf(atom) === given).some((keep) => {
    const isQueued =
      keep.sink === 'store' && keep.collects && keep.cells.some((cell) => isCallersOrGlobal(facts, cell));
    if (!isQueued && !isHandOver(cache, facts, keep, depth)) return false;
    const waits = waitsForReply(cache, facts, keep);
    return facts.byKind.exit.some((exit) => reaches(facts, keep, exit, waits));
  });
}

/** A test for where the function waits after the hand-over, if only for an answer on a connection. */
export function waitsForReply(cache: FactCache, facts: Facts, handOver: KeepEvent): EventTest {
  return (event) => {
    if (event.at.operation === handOver.at.operation || isAsynchronous(event)) return false;
    const reads = event.kind === 'call' && behaviourOf(calledFunc(event.call))?.awaits === true;
    return reads || awaits(cache, facts, event);
  };
}

/** `for !ready { cond.Wait() }`. The path that skips the wait is the one on which the other side is already done. */
export function waitsOnCondition(event: FlowEvent): boolean {
  const func = event.kind === 'call' ? calledFunc(event.call) : undefined;
  const owner = func?.receiver && namedTypeName(pointeeType(func.receiver.type));
  return owner === 'sync.Cond' && func?.name === 'Wait';
}
