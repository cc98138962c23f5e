/** Values that are copied away while a goroutine or a kept closure has yet to write them. */
import type { FactCache } from '../../flow/cache';
import type { ReadEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import { allAtoms } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { hasWitness } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { type EventTest, liesBetween, reaches } from '../../flow/timeline';
import { rootOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';

export interface CopyAfterShare {
  readonly copy: ReadEvent;
  readonly write: WriteEvent;
  readonly isReturned: boolean;
}

const VALUE_KINDS = ['struct', 'array', 'basic', 'string'];

export function copiesAfterShareOf(cache: FactCache, facts: Facts): CopyAfterShare[] {
  const writes = facts.byKind.write.filter(
    (write) => isSureToComeLater(write) && isSurelyHandedOver(facts, write),
  );
  if (writes.length === 0) return [];
  return facts.byKind.read.filter(copiesWholeValue).flatMap((copy) => {
    const isReturned = returns(copy);
    if (!isReturned && !stores(facts, copy)) return [];
    const write = writes.find(
      (other) =>
        copy.cell.contains(other.cell) &&
        isStillToCome(facts, other, copy) &&
        isShown(cache, facts, other, copy),
    );
    return write ? [{ copy, write, isReturned }] : [];
  });
}

/** The write has no place on the function's own path, so the hand-over stands for it. */
function isShown(cache: FactCache, facts: Facts, { at }: WriteEvent, copy: ReadEvent): boolean {
  const leavesWithCopy = at.operation === copy.at.operation || at.operation.kind === 'return';
  return hasWitness(cache, facts, leavesWithCopy ? [{ at: copy }] : [{ at }, { at: copy }]);
}

function isSureToComeLater({ at: { cause }, certain, imprecise, cell }: WriteEvent): boolean {
  const isLater = cause?.timing === 'goroutine' || cause?.timing === 'kept';
  return isLater && certain && !imprecise && !cell.object.external;
}

/** A callee may keep a closure on some of its paths, and simply call it on others. */
function isSurelyHandedOver(facts: Facts, write: WriteEvent): boolean {
  const closure = write.at.cause?.closure;
  const isWriter = (atom: Atom): boolean => !closure || (atom.kind === 'closure' && atom.site.fn === closure);
  const keep = eventsOfOperation(facts, write)
    .filter((event) => event.kind === 'keep')
    .find(({ carried }) => carried.some(isWriter));
  return keep?.must === true;
}

function copiesWholeValue({ place, use, cell }: ReadEvent): boolean {
  return place !== undefined && use === 'copy' && !cell.parent && VALUE_KINDS.includes(kindOf(place.type));
}

/** `return x` copies in its assignment, and a bare `return` as it leaves. */
function returns({ at: { operation }, node }: ReadEvent): boolean {
  if (operation.kind === 'return') return node === operation.node;
  return operation.kind === 'assign' && operation.form === 'return';
}

/** The copy goes somewhere other than a plain local. */
function stores(facts: Facts, copy: ReadEvent): boolean {
  const { operation } = copy.at;
  if (operation.kind !== 'assign') return operation.kind === 'send';
  if (
    operation.stores.some(({ target, value }) => rootOf(target).kind !== 'local' || value.kind === 'append')
  ) {
    return true;
  }
  return eventsOfOperation(facts, copy).some((event) => event.kind === 'write' && event.cell.object.external);
}

function isStillToCome(facts: Facts, write: WriteEvent, copy: ReadEvent): boolean {
  const { operation, block, cause } = write.at;
  // A closure that leaves together with the copy matters only if it is inside the copy.
  if (operation === copy.at.operation || (operation.kind === 'return' && block === copy.at.block)) {
    return allAtoms(copy.contents).some((atom) => atom.kind === 'closure' && atom.site.fn === cause?.closure);
  }
  const mayLetItRun: EventTest = (event) => {
    const callsFuncValue = event.kind === 'signal' && event.signal === 'invoke';
    return (
      event.at.operation !== operation &&
      (event.kind === 'join' || (callsFuncValue && cause?.timing === 'kept'))
    );
  };
  const isRenewal: EventTest = (event) => renews(event, copy.cell.object);
  return reaches(facts, write, copy, isRenewal) && !liesBetween(facts, write, copy, mayLetItRun);
}
