/** Whether a reference that was kept is still wanted after what it refers to is overwritten. */
import { loopsOf } from '../ir/guards';
import type { Value } from '../ir/ir';
import { integerOf } from '../ir/same';
import { operandsOfPlace, operationsOf } from '../ir/visit';
import { behaviourOf } from '../library/lookup';
import type { Node } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { FactCache } from './cache';
import { type AtomTest, carrierOf, firstOf, keepsCarrying, refersTo } from './carrying';
import { setsWhole } from './copies';
import type { FlowEvent, KeepEvent, Operation, WriteEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { Cell, MemoryObject } from './memory/cell';
import { eventsOfOperation } from './operation-effects';
import { hasWitness } from './path/witness';
import { calledFunc } from './summary/library';
import { type EventTest, findAfter, reaches } from './timeline';
import { isInvariant } from './variation';
import { waitsAfter } from './waiting';

export interface Retention {
  readonly keep: KeepEvent;
  /** The expression that is kept, where the code spells it out. */
  readonly carrier: Value | undefined;
  readonly overwrite: FlowEvent;
}

/** How many objects deep a reference is followed, as each is put in the next. */
const MAX_NESTING = 2;

/** Memory that is overwritten, and that nothing should keep a reference to meanwhile. */
export interface Reuse {
  readonly isReference: AtomTest;
  readonly overwrites: readonly FlowEvent[];
  /** Where the overwrites move on to other memory than was kept. */
  readonly renews: EventTest;
  /** What else the rule asks. It is tested before the costly search for a path. */
  counts?(retention: Retention): boolean;
}

/** The places where a reference is kept until after one of the overwrites, on a path that can be shown. */
export function retentionsOf(cache: FactCache, facts: Facts, reuse: Reuse): Retention[] {
  const { isReference, overwrites, renews } = reuse;
  if (overwrites.length === 0) return [];
  const candidates = keepsCarrying(facts, isReference).flatMap((keep) => {
    const overwrite = isRepeat(facts, keep, isReference)
      ? undefined
      : overwrites.find((event) => mayBeOverwritten(facts, keep, event, renews));
    return overwrite ? [{ keep, carrier: carrierOf(facts, keep, isReference), overwrite }] : [];
  });
  // Passing on a collection that already holds the reference is not a second mistake.
  const direct = candidates.filter(({ carrier }) => carrier);
  return (direct.length > 0 ? direct : candidates.slice(0, 1))
    .filter((retention) => reuse.counts?.(retention) ?? true)
    .filter(({ keep, overwrite }) => isShown(cache, facts, keep, overwrite, renews));
}

/** The very memory that the kept reference leads to is overwritten while it is still wanted. */
export function isOverwritten(
  cache: FactCache,
  facts: Facts,
  keep: KeepEvent,
  overwrite: FlowEvent,
  renews: EventTest,
): boolean {
  return mayBeOverwritten(facts, keep, overwrite, renews) && isShown(cache, facts, keep, overwrite, renews);
}

function mayBeOverwritten(facts: Facts, keep: KeepEvent, overwrite: FlowEvent, renews: EventTest): boolean {
  return outlasts(facts, keep, overwrite) && reaches(facts, keep, overwrite, renews);
}

function isShown(
  cache: FactCache,
  facts: Facts,
  keep: KeepEvent,
  overwrite: FlowEvent,
  renews: EventTest,
): boolean {
  const holders =
    keep.sink === 'store'
      ? holdersOf(facts, keep).filter((holder) => !isMadeEachTurn(holder, overwrite))
      : [];
  const letsGo: EventTest = (event) =>
    event.at.operation !== keep.at.operation && holders.some((holder) => empties(facts, event, holder));
  return hasWitness(cache, facts, [
    { at: keep },
    { at: overwrite, avoiding: (event) => renews(event) || letsGo(event) },
  ]);
}

/** Each time round it adds to what is there. A store under a key or index that stays the same does not. */
export function accumulates(facts: Facts, keep: KeepEvent): boolean {
  const { operation, block, cause } = keep.at;
  const store =
    !cause && operation.kind === 'assign'
      ? operation.stores.find(({ value }) => keep.values.includes(value))
      : undefined;
  const { loop } = block;
  if (!keep.collects || !store || !loop || store.value.kind === 'append') return keep.collects;
  return !operandsOfPlace(store.target).every((operand) => isInvariant(facts, operand, loop));
}

export function outlasts(facts: Facts, keep: KeepEvent, overwrite: FlowEvent, depth = 0): boolean {
  if (keep.at.cause?.timing === 'unknown') return false;
  switch (keep.sink) {
    case 'unknown':
      return isParallelSubtest(keep) && reaches(facts, keep, overwrite);
    case 'channel':
    case 'goroutine': {
      // A read that refills the memory waits for its source, and not for whoever still has the memory.
      const waits = waitsAfter(keep);
      return reaches(
        facts,
        keep,
        overwrite,
        (event) => event.at.operation !== overwrite.at.operation && waits(event),
      );
    }
    case 'store': {
      // It may be in any one of them, so all have to last.
      const holders = holdersOf(facts, keep);
      return (
        holders.length > 0 && holders.every((holder) => holderOutlasts(facts, keep, holder, overwrite, depth))
      );
    }
    default:
      // What a callee leaves in one global, as a test's mock is, the next call replaces.
      return keep.collects && reaches(facts, keep, overwrite);
  }
}

/** `t.Run` returns as soon as its function calls `t.Parallel`, and the rest of that runs later. */
function isParallelSubtest({ at, carried }: KeepEvent): boolean {
  const detaches = (operation: Operation): boolean =>
    operation.kind === 'call' && behaviourOf(calledFunc(operation))?.subtest === 'detaches';
  const runs = at.cause?.call && behaviourOf(calledFunc(at.cause.call))?.subtest === 'runs';
  return (
    runs === true &&
    carried.some((atom) => atom.kind === 'closure' && operationsOf(atom.site.fn).some(detaches))
  );
}

/** Storing the result of `append`, or a slice of that, keeps again what the append itself kept. */
function isRepeat(facts: Facts, { sink, values: [value], node }: KeepEvent, test: AtomTest): boolean {
  return (
    sink === 'store' &&
    node.kind === 'AssignStmt' &&
    (value?.kind === 'append' || value?.kind === 'slice') &&
    !facts.contentsOf(value).atoms.some(test)
  );
}

/** An append keeps its elements in whatever its result is assigned to. */
function holdersOf(facts: Facts, keep: KeepEvent): readonly Cell[] {
  if (keep.at.cause || keep.node.kind !== 'CallExpr') return keep.cells;
  const assigned = firstOf(eventsOfOperation(facts, keep), (event) =>
    event.kind === 'write' && event.store?.value.node === keep.node ? event.cell : undefined,
  );
  return assigned ? [assigned] : [];
}

function holderOutlasts(
  facts: Facts,
  keep: KeepEvent,
  holder: Cell,
  overwrite: FlowEvent,
  depth: number,
): boolean {
  // A callee that leaves it in a field on some paths only is more likely to have had its use of it.
  if (!keep.collects && (holder.object.origin.kind === 'collapsed' || !keep.must)) return false;
  if (isMadeEachTurn(holder, overwrite)) {
    const isHolder: AtomTest = (atom) => facts.space.targetOf(atom)?.object === holder.object;
    const onward = depth < MAX_NESTING ? keepsCarrying(facts, isHolder) : [];
    return onward.some(
      (outer) =>
        outer !== keep && !isRepeat(facts, outer, isHolder) && outlasts(facts, outer, overwrite, depth + 1),
    );
  }
  const resets: EventTest = (event) =>
    event.at.operation !== keep.at.operation && empties(facts, event, holder);
  const isCollection = keep.collects ? accumulates(facts, keep) : !holder.isSingle();
  const replaces: EventTest = (event) => resets(event) || (event === keep && !isCollection);
  if (!reaches(facts, keep, overwrite, resets)) return false;
  // At the exit a single cell is stale only if some turn overwrites without setting it again.
  const isSkippable =
    reaches(facts, overwrite, overwrite, replaces) || !findAfter(facts, overwrite, replaces);
  const isReachable =
    holder.object.external ||
    keepsCarrying(facts, refersTo(holder)).some(
      (event) => event.escapes && event.sink !== 'unknown' && event !== keep,
    );
  // A closure's captured variable is as often scratch space as it is a result.
  const isCaptured = holder.object.local?.role === 'capture';
  const staysForCaller = isReachable && (isCollection || (isSkippable && !isCaptured));
  const uses: EventTest = (event) => {
    if (event.kind === 'exit') return staysForCaller;
    if (event === keep) return staysForCaller && isCollection;
    if (event.kind === 'keep') return event.carried.some(refersTo(holder)) && !resets(event);
    return event.kind === 'read' && event.cell.overlaps(holder) && !resets(event);
  };
  return findAfter(facts, overwrite, uses, replaces) !== undefined;
}

/** The object is made, or handed over by a call, inside a loop that the overwrite is in. */
function isMadeEachTurn({ object }: Cell, overwrite: FlowEvent): boolean {
  const node = makerOf(object);
  const loop = loopsOf(overwrite.at.block)[0]?.node;
  return node !== undefined && loop !== undefined && contains(loop, node);
}

/** The allocation, or the call whose result leads to the object. */
function makerOf({ origin }: MemoryObject): Node | undefined {
  if (origin.kind === 'pointee') {
    return origin.holder.object.external ? makerOf(origin.holder.object) : undefined;
  }
  if (origin.kind === 'made') return origin.site.node;
  return origin.kind === 'result' ? origin.local.node : undefined;
}

/** The event's instruction drops what the cell holds: it sets the cell anew, truncates it or clears it. */
function empties(facts: Facts, event: FlowEvent, holder: Cell): boolean {
  if (event.kind !== 'write' && event.kind !== 'read' && event.kind !== 'keep') return false;
  const mayConcernHolder =
    event.kind === 'keep' || event.cell.object === holder.object || event.at.operation.kind === 'call';
  return (
    mayConcernHolder &&
    eventsOfOperation(facts, event).some((other) => other.kind === 'write' && drops(other, holder))
  );
}

function drops(write: WriteEvent, holder: Cell): boolean {
  const { cell, store, how, imprecise } = write;
  if (!cell.contains(holder)) return false;
  if (store) return setsWhole(write, holder) || isTruncation(store.value);
  return how === 'refill' || how === 'clear' || (how !== 'grow' && !imprecise && holder.isSingle());
}

export function isTruncation(value: Value): boolean {
  if (value.kind === 'append') return isTruncation(value.base);
  return value.kind === 'slice' && integerOf(value.high) === 0;
}
