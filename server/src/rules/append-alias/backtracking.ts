/** A path that is pushed and popped in place, and kept as it stands on the way. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, carrierOf, firstOf, keepsCarrying } from '../../flow/carrying';
import { writesOf } from '../../flow/event-index';
import type { AppendEvent, FlowEvent, KeepEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { callSitesOf, loadedVariable, variableOf } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { outlasts } from '../../flow/retention';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, liesBetween, reaches } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import type { IrFunction, Store } from '../../ir/ir';
import { integerOf, samePlace } from '../../ir/same';
import { operationsOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import { type AppendOverwrite, changes, isSelfCall, isStoredBack } from './bases';
import { functionsSlicing } from './slicings';
import { isFirstPart } from './window';

interface Backtrack {
  readonly facts: Facts;
  readonly keep: KeepEvent;
  readonly pop: WriteEvent;
  readonly isPath: AtomTest;
}

export function keptAndPopped(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell,
): AppendOverwrite | undefined {
  if (!isStoredBack(facts, append, base)) return undefined;
  const found = backtrackAt(cache, facts, append, base) ?? backtrackInCaller(cache, facts, append);
  if (!found) return undefined;
  const { keep, pop, isPath } = found;
  const carrier = keep.at.cause ? undefined : carrierOf(found.facts, keep, isPath);
  const kept = carrier && kindOf(carrier.type) === 'slice' ? carrier.node : undefined;
  return {
    kind: 'kept and popped',
    append,
    pop: { facts: found.facts, node: pop.node },
    use: { facts: found.facts, node: keep.node },
    kept,
  };
}

/** For a method that only pushes. */
function backtrackInCaller(cache: FactCache, { fn }: Facts, append: AppendEvent): Backtrack | undefined {
  const field = loadedVariable(append.value.base);
  if (!fn.func || fn.blocks.length > 1 || field?.role !== 'field') return undefined;
  const isPopped = functionsSlicing(cache, field).some((other) =>
    popsIn(other).some(({ target }) => variableOf(target) === field),
  );
  if (!isPopped) return undefined;
  return firstOf(callSitesOf(cache, fn.func), ({ facts, event }) => {
    const push = eventsOfOperation(facts, event).find(
      (other) => other.kind === 'write' && other.how === 'grow',
    );
    return push?.kind === 'write' && fieldOfCell(push.cell) === field
      ? backtrackAt(cache, facts, push, push.cell)
      : undefined;
  });
}

function backtrackAt(cache: FactCache, facts: Facts, push: FlowEvent, path: Cell): Backtrack | undefined {
  const pops = writesOf(facts, path.object).filter((write) => write.cell === path && isPop(cache, write));
  if (pops.length === 0) return undefined;
  const arrays = eventsOfOperation(facts, push)
    .flatMap((read) =>
      read.kind === 'read' && read.cell === path ? targetsOf(facts.space, read.contents) : [],
    )
    .concat(push.kind === 'append' ? targetsOf(facts.space, facts.contentsOf(push.value)) : [])
    .filter(({ object }) => object.origin.kind !== 'collapsed');
  const isPath: AtomTest = (atom) => arrays.some((array) => array === facts.space.targetOf(atom));
  const keeps = keepsCarrying(facts, isPath).filter(
    (keep) => isCollected(cache, facts, keep, path) || isBestSoFar(facts, keep, path),
  );
  const startsAfresh: EventTest = (event) =>
    event.kind === 'write' && event.how === 'set' && changes(event, path);
  // A keep of the function's own can be mended where it is.
  const inOrder = keeps.toSorted(
    (a, b) => Number(a.at.cause !== undefined) - Number(b.at.cause !== undefined),
  );
  return firstOf(inOrder, (keep) => {
    const pop = pops.find((one) =>
      path.object.external && keep.escapes
        ? isKeptMeanwhile(facts, push, keep, one) && !facts.events.some(startsAfresh)
        : outlasts(facts, keep, push) &&
          reaches(facts, keep, one, startsAfresh) &&
          hasWitness(cache, facts, [
            { at: keep },
            { at: one, avoiding: startsAfresh },
            { at: push, avoiding: startsAfresh },
          ]),
    );
    return pop && { facts, keep, pop, isPath };
  });
}

/** The path outlives the call, so the next push, in whichever call, takes the slot of the one that was popped. */
function isKeptMeanwhile(facts: Facts, push: FlowEvent, keep: KeepEvent, pop: WriteEvent): boolean {
  const callsItself: EventTest = (event) => event.kind === 'call' && isSelfCall(facts.fn, event.call);
  const isKeep: EventTest = (event) => event === keep;
  return liesBetween(facts, push, pop, isKeep) || liesBetween(facts, push, pop, callsItself);
}

/** `best = path`, in a search that goes on. */
function isBestSoFar(facts: Facts, keep: KeepEvent, path: Cell): boolean {
  const [value] = keep.values;
  const isAssigned =
    keep.sink === 'store' && !keep.at.cause && value?.kind === 'load' && kindOf(value.type) === 'slice';
  const isElsewhere = keep.cells.every((cell) => cell.object.external && !cell.overlaps(path));
  return (
    isAssigned &&
    isElsewhere &&
    path.object.external &&
    facts.byKind.call.some(({ call }) => isSelfCall(facts.fn, call))
  );
}

/** It joins a collection that is not itself a stack, from which it would be popped in step. */
function isCollected(cache: FactCache, facts: Facts, keep: KeepEvent, path: Cell): boolean {
  const { collects, sink, cells } = keep;
  if (!collects || sink === 'unknown' || sink === 'result' || sink === 'defer') return false;
  if (cells.some((cell) => cell.overlaps(path))) return false;
  // A pointer to the path's owner follows each pop, as a copy of the slice would not.
  if (keep.carried.some((atom) => facts.space.targetOf(atom)?.contains(path))) return false;
  const holders = eventsOfOperation(facts, keep).flatMap((event) =>
    event.kind === 'write' && event.how === 'grow' && event.cell !== path ? [event.cell] : [],
  );
  return !facts.byKind.write.some((write) => holders.includes(write.cell) && isPop(cache, write));
}

function isPop(cache: FactCache, { how, store, inner, at: { cause } }: WriteEvent): boolean {
  if (how !== 'update') return false;
  if (store) return shortens(store);
  const func = cause?.call && calledFunc(cause.call);
  const helper = cause?.closure ?? (func && !func.abstract ? cache.irOf(func) : undefined);
  return helper !== undefined && popsIn(helper).some(({ target }) => target.node === inner);
}

function popsIn(fn: IrFunction): Store[] {
  return operationsOf(fn).flatMap((operation) =>
    operation.kind === 'assign' ? operation.stores.filter(shortens) : [],
  );
}

function shortens({ target, value }: Store): boolean {
  if (value.kind !== 'slice' || !isFirstPart(value) || (value.low && integerOf(value.low) !== 0)) {
    return false;
  }
  return value.operand.kind === 'load' && samePlace(value.operand.place, target);
}
