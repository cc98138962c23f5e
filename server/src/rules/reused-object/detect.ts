/** One variable or map that a loop overwrites and keeps, each time round. */
import { remember } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, isAsynchronous, refersTo } from '../../flow/carrying';
import type { KeepEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { isAllocation, type MemoryObject } from '../../flow/memory/cell';
import { allAtoms } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { hasWitness } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { accumulates, type Retention, retentionsOf } from '../../flow/retention';
import { type EventTest, findAfter, reaches } from '../../flow/timeline';
import { isInLoop, isInvariant } from '../../flow/variation';
import { loopsOf } from '../../ir/guards';
import type { Local, Loop } from '../../ir/ir';
import { operandsOfPlace, rootOf } from '../../ir/visit';
import { keptDecodedOf } from './decoded';

export interface ReusedObject extends Retention {
  /** The variable that is the object, or that holds the only pointer or map. */
  readonly local: Local;
  readonly loop: Loop;
}

export function reusedObjectsOf(cache: FactCache, facts: Facts): ReusedObject[] {
  const overwrites = new Map<MemoryObject, WriteEvent[]>();
  for (const write of facts.byKind.write) {
    const { object } = write.cell;
    if (write.at.block.loop && isOwnObject(object) && overwritesInLoop(facts, write)) {
      remember(overwrites, object, () => []).push(write);
    }
  }
  const kept = [...overwrites].flatMap(([object, writes]) => keptEachTurn(cache, facts, object, writes));
  const decoded = keptDecodedOf(cache, facts).filter(({ keep }) =>
    kept.every((other) => other.keep !== keep),
  );
  return [...kept, ...decoded];
}

function keptEachTurn(
  cache: FactCache,
  facts: Facts,
  object: MemoryObject,
  writes: readonly WriteEvent[],
): ReusedObject[] {
  if (writes.some((write) => isLinkBack(facts, write))) return [];
  // The address of one element among many, as `&slab[i]` is, may be another on each turn.
  const isWholeObject: AtomTest = (atom) =>
    atom.kind === 'ref' &&
    atom.site?.kind !== 'slice' &&
    !atom.cell.isRepeated() &&
    writes.some(({ cell }) => cell.overlaps(atom.cell));
  const isRenewal: EventTest = (event) => renews(event, object);
  const retentions = retentionsOf(cache, facts, {
    isReference: isWholeObject,
    overwrites: writes,
    renews: isRenewal,
    counts: (retention) => reuseIn(facts, retention, object) !== undefined,
  });
  return retentions
    .filter(({ keep }) => hasWitness(cache, facts, [{ at: keep }, { at: keep, avoiding: isRenewal }]))
    .flatMap((retention) => reuseIn(facts, retention, object) ?? []);
}

/** Undefined where the object is shared on purpose. */
function reuseIn(facts: Facts, retention: Retention, object: MemoryObject): ReusedObject | undefined {
  const { keep, overwrite } = retention;
  if (!accumulates(facts, keep) || keep.sink === 'defer' || keep.sink === 'goroutine') return undefined;
  const loop = loopsOf(keep.at.block).find((outer) => isInLoop(overwrite, outer));
  const local = object.local ?? holderOf(facts, retention, object);
  if (!loop || !local || overwrite.kind !== 'write' || isParent(facts, keep, object)) return undefined;
  const made = object.origin.kind === 'made' ? object.origin.site.node : object.local?.variable?.ident;
  if (!made || made.start >= loop.node.body.start) return undefined;
  const addsEntry = overwrite.at.block.loop === loop && isIndexed(overwrite);
  return addsEntry || isCarriedOver(facts, overwrite, loop) ? undefined : { ...retention, local, loop };
}

/** The next turn reads what this one wrote, so the variable is meant to be one. */
function isCarriedOver(facts: Facts, write: WriteEvent, loop: Loop): boolean {
  const { cell, index } = write;
  const readsNextTurn: EventTest = (event) =>
    event.kind === 'read' &&
    !event.imprecise &&
    event.index < index &&
    cell.contains(event.cell) &&
    isInLoop(event, loop);
  const overwrites: EventTest = (event) => event.kind === 'write' && event.cell.contains(cell);
  return !cell.isRepeated() && findAfter(facts, write, readsNextTurn, overwrites) !== undefined;
}

/** What keeps the object is kept in it. */
function isParent(facts: Facts, keep: KeepEvent, object: MemoryObject): boolean {
  return eventsOfOperation(facts, keep).some(
    (event) => event.kind === 'write' && event.how === 'grow' && event.cell.object === object,
  );
}

/** A loop's own variables have a rule to themselves. */
function isOwnObject({ origin, local }: MemoryObject): boolean {
  if (local) return local.addressed && local.role === 'variable' && !local.loop;
  return origin.kind === 'made' && isAllocation(origin.site);
}

function overwritesInLoop(facts: Facts, write: WriteEvent): boolean {
  if (write.store?.declares || write.isSideEffect || isAsynchronous(write)) return false;
  const overwrites = write.how === 'refill' || (write.certain && replacesValue(facts, write));
  return overwrites && reaches(facts, write, write, (event) => renews(event, write.cell.object));
}

/** Storing the same value again changes nothing. */
function replacesValue(facts: Facts, write: WriteEvent): boolean {
  const { how, store, at } = write;
  if (at.cause) return write.must && isPlainSetter(facts, write);
  if (how !== 'set') return how === 'clear';
  const isSame = store && loopsOf(at.block).every((loop) => isInvariant(facts, store.value, loop));
  return !isSame && (!isIndexed(write) || at.block.loop?.parent !== undefined);
}

function isPlainSetter(facts: Facts, write: WriteEvent): boolean {
  return eventsOfOperation(facts, write)
    .filter((event) => event.kind === 'write')
    .filter(({ cell }) => cell.object === write.cell.object)
    .every(({ how, cell, imprecise }) => how === 'set' && !cell.isRepeated() && !imprecise);
}

/** A key or index that changes with each turn of the loop accumulates. Only an inner loop goes over the same ones again. */
function isIndexed({ store, cell, through, how }: WriteEvent): boolean {
  if (!cell.isRepeated() || how !== 'set') return false;
  if (!store) {
    return through?.atoms.some((atom) => atom.kind === 'ref' && atom.site?.kind === 'slice') ?? false;
  }
  const root = rootOf(store.target);
  const position = root.kind === 'mapEntry' ? root.key : operandsOfPlace(store.target).at(-1);
  return position?.kind !== 'constant';
}

/** An object that is told of each new thing that refers to it is their shared parent. */
function isLinkBack(facts: Facts, { store, cell }: WriteEvent): boolean {
  const stored = store ? facts.contentsOf(store.value).atoms : [];
  return stored.some((atom) => {
    const site = atom.kind === 'ref' ? atom.site : undefined;
    return (
      site?.kind === 'allocate' && allAtoms(facts.contentsOf(site.initial)).some(refersTo(cell.object.root))
    );
  });
}

/** The variable that is given the object as it is made, and is what the loop keeps. */
function holderOf(facts: Facts, { carrier }: Retention, { origin }: MemoryObject): Local | undefined {
  const local = carrier?.kind === 'load' && carrier.place.kind === 'local' ? carrier.place.local : undefined;
  const isGiven = facts.byKind.write.some(
    ({ cell, store }) =>
      cell.object.local === local && origin.kind === 'made' && store?.value === origin.site,
  );
  return local?.role === 'variable' && isGiven ? local : undefined;
}
