/** One variable or map that a loop overwrites and keeps, each time round. */
import { loopsOf } from '../../ir/guards';
import type { Local, Loop, Value } from '../../ir/ir';
import { operandsOfPlace, rootOf } from '../../ir/visit';
import { type AtomTest, isAsynchronous } from '../carrying';
import type { WriteEvent } from '../events';
import { eventsOfOperation } from '../inert';
import type { Facts } from '../interpret/analyse';
import type { MemoryObject } from '../memory/cell';
import { allAtoms } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import { renews } from '../renewal';
import { type Retention, retentionsOf } from '../retention';
import { reaches } from '../timeline';
import { typeOfCell } from '../typing';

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
      overwrites.set(object, [...(overwrites.get(object) ?? []), write]);
    }
  }
  return [...overwrites].flatMap(([object, writes]) => {
    const isObject: AtomTest = (atom) =>
      atom.kind === 'ref' &&
      atom.cell.object === object &&
      atom.site?.kind !== 'slice' &&
      writes.some(({ cell }) => cell.overlaps(atom.cell));
    return retentionsOf(facts, isObject, writes).flatMap((retention) => {
      const { keep, overwrite } = retention;
      const loop = loopsOf(keep.at.block).find((outer) => loopsOf(overwrite.at.block).includes(outer));
      if (overwrite.kind === 'write' && overwrite.at.block.loop === loop && isIndexed(overwrite)) return [];
      const local = object.local ?? holderOf(facts, retention, object);
      const isEachTurn =
        keep.collects &&
        keep.sink !== 'defer' &&
        keep.sink !== 'goroutine' &&
        reaches(facts, keep, keep, (event) => renews(event, object));
      return loop && local && isEachTurn && !isLinkedBack(facts, writes)
        ? [{ ...retention, local, loop }]
        : [];
    });
  });
}

/** A loop's own variables have a rule to themselves. */
function isOwnObject(object: MemoryObject): boolean {
  const { origin } = object;
  if (origin.kind === 'variable')
    return origin.local.addressed && origin.local.role === 'variable' && !origin.local.loop;
  return (
    origin.kind === 'made' && ['make', 'mapLiteral', 'sliceLiteral', 'allocate'].includes(origin.site.kind)
  );
}

function overwritesInLoop(facts: Facts, write: WriteEvent): boolean {
  const { how, store, at } = write;
  if (
    !['set', 'refill', 'clear'].includes(how) ||
    store?.declares ||
    !(write.certain || how === 'refill') ||
    isAsynchronous(write)
  )
    return false;
  if (at.cause && (write.incidental || (how !== 'refill' && !isPlainSetter(facts, write)))) return false;
  if (how === 'set' && (store?.value.kind === 'constant' || (isIndexed(write) && !at.block.loop?.parent)))
    return false;
  return reaches(facts, write, write, (event) => renews(event, write.cell.object));
}

function isPlainSetter(facts: Facts, write: WriteEvent): boolean {
  const writes = eventsOfOperation(facts, write).filter(
    (event) => event.kind === 'write' && event.cell.object === write.cell.object,
  );
  return writes.every(
    (event) => event.kind === 'write' && event.how === 'set' && !event.cell.isRepeated() && !event.vague,
  );
}

/** A key or index that changes with each turn of the loop accumulates. Only an inner loop goes over the same ones again. */
function isIndexed({ store, cell, through, how }: WriteEvent): boolean {
  if (!cell.isRepeated() || how !== 'set') return false;
  if (!store)
    return through?.atoms.some((atom) => atom.kind === 'ref' && atom.site?.kind === 'slice') ?? false;
  const root = rootOf(store.target);
  const position = root.kind === 'mapEntry' ? root.key : operandsOfPlace(store.target).at(-1);
  return position?.kind !== 'constant';
}

/** An object that is told of each new thing that refers to it is their shared parent. */
function isLinkedBack(facts: Facts, writes: readonly WriteEvent[]): boolean {
  return writes.some(({ store, cell }) => {
    if (!store || !holdsReferences(typeOfCell(cell))) return false;
    const stored = facts
      .contentsOf(store.value)
      .atoms.flatMap((atom) => (atom.kind === 'ref' ? [atom.cell.object] : []));
    return stored.some(
      ({ origin }) =>
        origin.kind === 'made' &&
        origin.site.kind === 'allocate' &&
        mentions(facts, origin.site.initial, cell.object),
    );
  });
}

function mentions(facts: Facts, value: Value, object: MemoryObject): boolean {
  return allAtoms(facts.contentsOf(value)).some((atom) => atom.kind === 'ref' && atom.cell.object === object);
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
