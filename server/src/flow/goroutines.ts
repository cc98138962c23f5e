/** The goroutines that a function starts, and which of them run at the same time. */
import { MemoTable, remember } from '../base/memo';
import { calleeNameOf, isUnresolved } from '../ir/callee-name';
import { guardsOf, loopsOf } from '../ir/guards';
import type { BasicBlock, Call, IrFunction, Value } from '../ir/ir';
import { integerOf } from '../ir/same';
import { operationsOf } from '../ir/visit';
import { behaviourOf } from '../library/lookup';
import type { Span } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Func } from '../types/entity';
import { awaits, isSemaphore } from './awaiting';
import type { FactCache } from './cache';
import type { CallEvent, FlowEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { MemoryObject } from './memory/cell';
import { eventsOfOperation } from './operation-effects';
import { hasWitness } from './path/witness';
import { renews } from './renewal';
import { calledFunc } from './summary/library';
import { type EventTest, liesBetween, reaches } from './timeline';

export interface Goroutine {
  /** A `go` statement, or a call that starts its argument as one, as `wg.Go` does. */
  readonly start: CallEvent;
  /** What it runs is a func literal, a declared function, or unknown. */
  readonly literal: IrFunction | undefined;
  readonly func: Func | undefined;
}

const goroutines = new MemoTable<Facts, readonly Goroutine[]>();

/** In the order of the events. */
export function goroutinesOf(facts: Facts): readonly Goroutine[] {
  return remember(goroutines, facts, findGoroutines);
}

/** What the goroutine does to the memory of the function that starts it. */
export function eventsOfGoroutine(facts: Facts, { start }: Goroutine): FlowEvent[] {
  return eventsOfOperation(facts, start).filter(
    ({ at: { cause } }) => cause?.timing === 'goroutine' || cause?.timing === 'unknown',
  );
}

/**
 * Whether some run starts `second` while `first` may still be running. They may be one goroutine, which a loop
 * starts again. With an object, it must be the same one for both, and not made anew in between.
 */
export function runTogether(
  cache: FactCache,
  facts: Facts,
  first: Goroutine,
  second: Goroutine,
  object?: MemoryObject,
): boolean {
  if (first === second && isSingledOut(facts.fn, first.start.at.block)) return false;
  return runsDuring(cache, facts, first, second.start, object);
}

/**
 * Whether the function can reach the event after it has started the goroutine, and before it can have waited for it.
 */
export function runsDuring(
  cache: FactCache,
  facts: Facts,
  { start }: Goroutine,
  event: FlowEvent,
  object?: MemoryObject,
): boolean {
  const isRenewal: EventTest = (other) => object !== undefined && renews(other, object);
  if (!reaches(facts, start, event, isRenewal)) return false;
  // A wait on any path counts, since the condition that skips it may be just what keeps the two apart.
  const way = wayBetween(start, event);
  const waits: EventTest = (other) =>
    other.at.operation !== start.at.operation && awaits(cache, facts, other);
  const waitsOnTheWay: EventTest = (other) => contains(way, other.node) && waits(other);
  if (liesBetween(facts, start, event, waitsOnTheWay) || sendsIn(facts.fn, way)) return false;
  const { block, operation } = event.at;
  const avoiding: EventTest = (other) => isRenewal(other) || waits(other);
  return hasWitness(cache, facts, [{ at: start }, { at: { block, operation }, avoiding }]);
}

/** It lies under a test such as `i == 0` or `case "left"`, which may hold for only one of many. */
export function isSingledOut(fn: IrFunction, block: BasicBlock): boolean {
  return guardsOf(fn, block).some(({ branch: { condition }, outcome }) => {
    if (condition.kind !== 'binary' || condition.operator !== (outcome ? '==' : '!=')) return false;
    const sides = [condition.left, condition.right];
    return sides.some(({ kind }) => kind === 'load') && !sides.some(({ kind }) => kind === 'zero');
  });
}

/**
 * The func value that a library runs in a new goroutine. A method `Go` whose source is missing is taken for that of
 * `errgroup`, which every package of its kind follows.
 */
export function spawnedArgumentOf(call: Call): Value | undefined {
  const described = behaviourOf(calledFunc(call))?.spawns?.[0];
  if (described !== undefined) return call.args[described];
  const isGo = call.args.length === 1 && isUnresolved(call) && /^(Try)?Go$/.test(calleeNameOf(call));
  return isGo ? call.args[0] : undefined;
}

function findGoroutines(facts: Facts): Goroutine[] {
  const found = facts.byKind.call.flatMap((event) => goroutineStartedBy(facts, event) ?? []);
  const takesTurns = found.length > 0 && facts.byKind.call.some(({ call }) => limitsToOne(call));
  return takesTurns ? [] : found;
}

function goroutineStartedBy(facts: Facts, start: CallEvent): Goroutine | undefined {
  const { call, at } = start;
  if (call.mode === 'go') return { start, literal: at.cause?.closure, func: calledFunc(call) };
  const started = call.mode === 'call' ? startedArgumentOf(start) : undefined;
  if (!started) return undefined;
  const [atom, other] = facts.contentsOf(started).atoms;
  const literal = atom?.kind === 'closure' && !other ? atom.site.fn : undefined;
  return { start, literal, func: started.kind === 'function' ? started.func : undefined };
}

function startedArgumentOf({ call, summary }: CallEvent): Value | undefined {
  const spawned = spawnedArgumentOf(call);
  if (spawned || !summary) return spawned;
  const spawn = summary.effects.find(
    (effect) =>
      effect.kind === 'keep' &&
      effect.sink === 'goroutine' &&
      effect.must &&
      call.args[effect.path.input]?.kind === 'closure',
  );
  return spawn && !summary.joins ? call.args[spawn.path.input] : undefined;
}

export function limitsToOne(call: Call): boolean {
  return calleeNameOf(call) === 'SetLimit' && integerOf(call.args.at(-1)) === 1;
}

/** The code from one to the other, or the innermost loop that leads back from the first to the second. */
function wayBetween(from: FlowEvent, to: FlowEvent): Span {
  const { operation } = to.at;
  const { end } = 'node' in operation ? operation.node : to.node;
  const loop = loopsOf(from.at.block).find(({ node }) => contains(node, to.node));
  return from.index >= to.index && loop ? loop.node : { start: from.node.end, end };
}

/** A send makes no event, so this goes by where it is written. */
function sendsIn(fn: IrFunction, span: Span): boolean {
  return operationsOf(fn).some(
    (send) => send.kind === 'send' && contains(span, send.node) && !isSemaphore(fn, send.channel),
  );
}
