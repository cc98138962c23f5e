/** One variable or map that a loop overwrites and keeps, each time round. */
import { loopsOf } from '../../ir/guards';
import type { Local, Loop, Value } from '../../ir/ir';
import { rootOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import { type AtomTest, eventsOfKind, isAsynchronous } from '../carrying';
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
  for (const write of eventsOfKind(facts, 'write')) {
    const { object } = write.cell;
    if (write.at.block.loop && isOwnObject(object) && overwritesInLoop(facts, write)) {
      overwrites.set(object, [...(overwrites.get(object) ?? []), write]);
    }
  }
  return [...overwrites].flatMap(([object, writes]) => {
    const isObject: AtomTest = (atom) =>
      atom.kind === 'ref' &&
      atom.cell.object === object &&
      writes.some(({ cell }) => cell.overlaps(atom.cell));
    return retentionsOf(facts, isObject, writes).flatMap((retention) => {
      const { keep, overwrite } = retention;
      const loop = loopsOf(keep.at.block).find((outer) => loopsOf(overwrite.at.block).includes(outer));
      const local = object.local ?? holderOf(retention);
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

/** A loop's own variables have a rule to themselves, and so do buffers. */
function isOwnObject(object: MemoryObject): boolean {
  const { origin } = object;
  if (origin.kind === 'variable')
    return origin.local.addressed && origin.local.role === 'variable' && !origin.local.loop;
  return origin.kind === 'made' && origin.site.kind !== 'call' && kindOf(origin.site.type) !== 'slice';
}

function overwritesInLoop(facts: Facts, write: WriteEvent): boolean {
  if (
    (write.how !== 'set' && write.how !== 'refill') ||
    write.store?.declares ||
    !write.certain ||
    isAsynchronous(write)
  )
    return false;
  if (write.at.cause && (write.incidental || (write.how !== 'refill' && !isPlainSetter(facts, write))))
    return false;
  if (write.how === 'set' && (write.store?.value.kind === 'constant' || addsEntry(write))) return false;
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

/** A key that changes with each turn of the loop accumulates; an inner loop goes over the same keys again. */
function addsEntry({ store, at }: WriteEvent): boolean {
  const root = store && rootOf(store.target);
  return root?.kind === 'mapEntry' && root.key.kind !== 'constant' && !at.block.loop?.parent;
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

function holderOf({ carrier }: Retention): Local | undefined {
  const local = carrier?.kind === 'load' && carrier.place.kind === 'local' ? carrier.place.local : undefined;
  return local?.role === 'variable' ? local : undefined;
}
