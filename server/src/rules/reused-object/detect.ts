/** One variable or map that a loop overwrites and keeps, each time round. */
import { remember } from '../../base/memo';
import { type AtomTest, isAsynchronous, refersTo } from '../../flow/carrying';
import type { WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { isAllocation, type MemoryObject } from '../../flow/memory/cell';
import { allAtoms } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { renews } from '../../flow/renewal';
import { type Retention, retentionsOf } from '../../flow/retention';
import { reaches } from '../../flow/timeline';
import { loopsOf } from '../../ir/guards';
import type { Local, Loop } from '../../ir/ir';
import { operandsOfPlace, rootOf } from '../../ir/visit';

export interface ReusedObject extends Retention {
  /** The variable that is the object, or that holds the only pointer or map. */
  readonly local: Local;
  readonly loop: Loop;
}

export function reusedObjectsOf(facts: Facts): ReusedObject[] {
  const overwrites = new Map<MemoryObject, WriteEvent[]>();
  for (const write of facts.byKind.write) {
    const { object } = write.cell;
    if (write.at.block.loop && isOwnObject(object) && overwritesInLoop(facts, write)) {
      remember(overwrites, object, () => []).push(write);
    }
  }
  return [...overwrites].flatMap(([object, writes]) => keptEachTurn(facts, object, writes));
}

function keptEachTurn(facts: Facts, object: MemoryObject, writes: readonly WriteEvent[]): ReusedObject[] {
  if (writes.some((write) => isLinkBack(facts, write))) return [];
  const isWholeObject: AtomTest = (atom) =>
    atom.kind === 'ref' && atom.site?.kind !== 'slice' && writes.some(({ cell }) => cell.overlaps(atom.cell));
  return retentionsOf(facts, isWholeObject, writes).flatMap((retention) => {
    const { keep, overwrite } = retention;
    if (!keep.collects || keep.sink === 'defer' || keep.sink === 'goroutine') return [];
    const loop = loopsOf(keep.at.block).find((outer) => loopsOf(overwrite.at.block).includes(outer));
    const local = object.local ?? holderOf(facts, retention, object);
    const accumulates =
      overwrite.kind === 'write' && overwrite.at.block.loop === loop && isIndexed(overwrite);
    if (!loop || !local || accumulates) return [];
    return reaches(facts, keep, keep, (event) => renews(event, object))
      ? [{ ...retention, local, loop }]
      : [];
  });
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

/** A constant is the same on every turn, so storing it again changes nothing. */
function replacesValue(facts: Facts, write: WriteEvent): boolean {
  const { how, store, at } = write;
  if (at.cause) return isPlainSetter(facts, write);
  if (how !== 'set') return how === 'clear';
  return store?.value.kind !== 'constant' && (!isIndexed(write) || at.block.loop?.parent !== undefined);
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
