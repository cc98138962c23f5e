/** Deletions from the slice that a loop ranges over, after which the loop goes on. */
import type { FactCache } from '../../flow/cache';
import { shareTarget } from '../../flow/carrying';
import type { CallEvent, FlowEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { initialValueOf, valuesGiven } from '../../flow/origins';
import { hasWitness } from '../../flow/path/witness';
import { type Ranging, rangingsOf } from '../../flow/ranging';
import { type EventTest, findBefore, reaches } from '../../flow/timeline';
import type { Call, IrFunction, Place } from '../../ir/ir';
import { load } from '../../ir/make';
import { isLoadOf, samePlace, sameValue } from '../../ir/same';
import { sourceOf } from '../../ir/temporaries';
import { forEachValueIn, rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import { kindOf } from '../../types/shape';
import { callCuts } from './callees';
import { type Cut, cutsIn } from './cuts';

export interface DeletionInRange {
  readonly ranging: Ranging;
  readonly node: Node;
  /** From the first statement of it to the last. */
  readonly ends: readonly [Node, Node];
  /** It is the current element that goes, and the loop's own variable that gets shorter. */
  readonly isAtKey: boolean;
  /** What gets the shorter slice, where the statements only delete the current element. */
  readonly target: Node | undefined;
}

export function deletionsInRangeOf(cache: FactCache, facts: Facts): DeletionInRange[] {
  return rangingsOf(facts).flatMap((ranging) => {
    if (ranging.over !== 'slice') return [];
    const writes = headerWritesIn(facts, ranging);
    const deletions = writes.map((write) => deletionAt(cache, facts, ranging, write));
    // Whatever else the loop gives the variable may be on another array.
    const isReplacement = ({ how }: WriteEvent, index: number): boolean => how === 'set' && !deletions[index];
    if (writes.some(isReplacement)) return [];
    const own = writes.flatMap((write, index) => {
      const deletion = deletions[index];
      return deletion && goesOn(cache, facts, ranging, write) ? [deletion] : [];
    });
    return [...own, ...deletionsByCallees(cache, facts, ranging)];
  });
}

function deletionsByCallees(cache: FactCache, facts: Facts, ranging: Ranging): DeletionInRange[] {
  const { node, place, read, key } = ranging;
  const original = originalOf(facts.fn, ranging);
  return facts.byKind.call.flatMap((event) => {
    const { call } = event;
    if (!contains(node.body, call.node) || !isGivenElement(call, ranging) || !mayWrite(event, read.cell)) {
      return [];
    }
    const slice = [place, original].find((name) => name && callCuts(cache, facts.fn, call, name));
    if (!slice || !goesOn(cache, facts, ranging, event)) return [];
    const isAtKey = slice === place && call.args.some((arg) => isLoadOf(arg, key));
    return [{ ranging, node: call.node, ends: [call.node, call.node] as const, isAtKey, target: undefined }];
  });
}

/** The loop's writes to the slice that it ranges over, under any of its names. */
function headerWritesIn(facts: Facts, ranging: Ranging): WriteEvent[] {
  const { node, read } = ranging;
  return facts.byKind.write.filter(({ store, cell, node: target }) => {
    if (!store || kindOf(store.target.type) !== 'slice' || !contains(node.body, target)) return false;
    return cell === read.cell || isOtherName(facts.fn, ranging, store.target);
  });
}

/** One of the two was declared as a copy of the other. */
function isOtherName(fn: IrFunction, ranging: Ranging, place: Place): boolean {
  const original = originalOf(fn, ranging);
  if (original) {
    const entry = original.kind === 'mapEntry' && place.kind === 'mapEntry';
    if (entry ? sameValue(sourceOf(fn, original.map), place.map) : samePlace(original, place)) return true;
  }
  const [first] = valuesGiven(fn, load(place));
  return (
    first?.kind === 'load' && samePlace(first.place, ranging.place) && !contains(ranging.node, first.node)
  );
}

/** The `r.items` of `items := r.items`. */
function originalOf(fn: IrFunction, { place }: Ranging): Place | undefined {
  const initial = initialValueOf(fn, load(place));
  return initial.kind === 'load' && initial.place !== place ? initial.place : undefined;
}

function deletionAt(
  cache: FactCache,
  facts: Facts,
  ranging: Ranging,
  write: WriteEvent,
): DeletionInRange | undefined {
  const { operation, block } = write.at;
  const cut = cutsIn(cache, facts.fn, block).find(
    ({ assign, target }) => assign === operation && target === write.place,
  );
  if (!cut || !cutsRanged(facts, ranging, cut)) return undefined;
  const isCurrent = isLoadOf(cut.index, ranging.key) && !isKeyChanged(facts, ranging, write);
  // Code that reckons with an index of its own goes wrong only if it still takes its values from the range.
  if (!isCurrent && !ranging.value) return undefined;
  const isAtKey = isCurrent && samePlace(cut.target, ranging.place);
  const isPlain = isCurrent && cut.assign.stores.length === 1 && !cut.isByHelper;
  const target = isPlain ? cut.target.node : undefined;
  return { ranging, node: cut.node, ends: [cut.first, cut.assign.node], isAtKey, target };
}

function cutsRanged(facts: Facts, ranging: Ranging, { slice }: Cut): boolean {
  if (slice.kind !== 'load') return false;
  if (samePlace(slice.place, ranging.place)) return true;
  return (
    isOtherName(facts.fn, ranging, slice.place) &&
    shareTarget(facts, ranging.read.contents, facts.contentsOf(slice))
  );
}

function isKeyChanged(facts: Facts, { key, node }: Ranging, deletion: WriteEvent): boolean {
  const setsKey: EventTest = (event) => event.kind === 'write' && event.cell.object.local === key;
  const setsInBody: EventTest = (event) => setsKey(event) && contains(node.body, event.node);
  return findBefore(facts, deletion, setsInBody, setsKey) !== undefined;
}

function isGivenElement({ args }: Call, { key, value }: Ranging): boolean {
  let isGiven = false;
  for (const arg of args) {
    forEachValueIn(arg, (part) => {
      const root = part.kind === 'load' ? rootOf(part.place) : undefined;
      isGiven ||= root?.kind === 'local' && (root.local === key || root.local === value);
    });
  }
  return isGiven;
}

/** A write to a global is not among a summary's effects, and only makes it impure. */
function mayWrite({ summary }: CallEvent, { object }: Cell): boolean {
  if (!summary) return false;
  return object.origin.kind === 'global'
    ? summary.isImpure
    : summary.effects.some(({ kind }) => kind === 'write');
}

/** The same run of the loop can come to the deletion again. */
function goesOn(cache: FactCache, facts: Facts, ranging: Ranging, deletion: FlowEvent): boolean {
  const restarts = (event: FlowEvent): boolean => event === ranging.read;
  if (!reaches(facts, deletion, deletion, restarts)) return false;
  const at = { block: deletion.at.block, operation: deletion.at.operation };
  return !testsProgress(facts, ranging) || hasWitness(cache, facts, [{ at }, { at, avoiding: restarts }]);
}

/** Only a condition on the index, or on something that earlier turns set, can let one deletion rule out the next. */
function testsProgress(facts: Facts, { node, key }: Ranging): boolean {
  const isCarried = ({ object }: Cell): boolean =>
    !object.local?.variable?.ident || !contains(node, object.local.variable.ident);
  const changed = facts.byKind.write.filter(
    (write) => write.store && contains(node.body, write.node) && isCarried(write.cell),
  );
  return facts.byKind.read.some(
    ({ at, cell, node: read }) =>
      at.operation.kind === 'branch' &&
      contains(node.body, read) &&
      ((key && cell.object.local === key) ||
        changed.some((write) => write.cell.isSingle() && write.cell.overlaps(cell))),
  );
}
