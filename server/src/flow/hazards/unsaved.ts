/** Changes to a copy that are read afterwards, but only where they are. */
import { guardsOf } from '../../ir/guards';
import type { Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { definitionOf, temporaryOf } from '../../ir/temporaries';
import { forEachValueIn } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import { type CopyWrite, copyWritesOf } from '../copy-writes';
import type { ReadEvent } from '../events';
import type { Facts } from '../interpret/analyse';
import type { Cell } from '../memory/cell';
import { readsAfter } from '../observation';
import { behaviourOf, calledFunc } from '../summary/library';
import { findAfter } from '../timeline';

/** A copy of an element or entry is changed, and never stored back, returned or passed on whole. */
export function unsavedWritesOf(facts: Facts): CopyWrite[] {
  const candidates = copyWritesOf(facts).filter((copyWrite) => isCopyOfElement(copyWrite) && !copyWrite.lost);
  return candidates.filter((copyWrite) => {
    const { write } = copyWrite;
    const { root } = write.cell.object;
    const handsOn = (read: ReadEvent): boolean =>
      read.at.operation !== write.at.operation &&
      read.cell === root &&
      (read.use === 'copy' || read.at.cause !== undefined) &&
      !isOwnGrowth(facts, read);
    return (
      !readsAfter(facts, write, root).some(handsOn) &&
      !isSourceWritten(facts, copyWrite) &&
      !isDetached(facts, root)
    );
  });
}

/** A value receiver's field is worked out when it is empty, and then only returned. */
export function cacheFillsOf(facts: Facts): CopyWrite[] {
  return copyWritesOf(facts).filter(({ write, origin, lost }) => {
    const { store, cell, at } = write;
    if (lost || origin.kind !== 'receiver' || !store || !cell.parent || write.how !== 'set') return false;
    if (!isComputed(store.value)) return false;
    const isGuarded = guardsOf(facts.fn, at.block).some(({ branch }) => {
      let testsField = false;
      forEachValueIn(branch.condition, (value) => {
        testsField ||= value.kind === 'load' && samePlace(value.place, store.target);
      });
      return testsField;
    });
    const reads = readsAfter(facts, write, cell);
    return (
      isGuarded && reads.length > 0 && reads.every((read) => read.cell === cell && isReturnedAsItIs(read))
    );
  });
}

function isComputed(value: Value): boolean {
  if (value.kind !== 'load') return value.kind !== 'constant' && value.kind !== 'zero';
  return value.place.kind === 'local' && value.place.local.role !== 'param';
}

function isReturnedAsItIs({ at: { operation }, place }: ReadEvent): boolean {
  return (
    operation.kind === 'assign' &&
    operation.form === 'return' &&
    operation.stores.some(({ value }) => value.kind === 'load' && value.place === place)
  );
}

function isCopyOfElement({ write, local, origin }: CopyWrite): boolean {
  if (origin.kind !== 'range' && origin.kind !== 'element' && origin.kind !== 'entry') return false;
  const kind = kindOf(local.type);
  if (kind === 'slice') return write.how === 'grow';
  const replacesWhole = write.store !== undefined && !write.cell.parent;
  return (
    (kind === 'struct' || kind === 'array') && !replacesWhole && (!write.vague || write.how === 'refill')
  );
}

function isOwnGrowth(facts: Facts, read: ReadEvent): boolean {
  return facts.byKind.write.some(
    ({ at, how, cell }) => at.operation === read.at.operation && how === 'grow' && cell === read.cell,
  );
}

/** The code updates the element itself as well, perhaps field by field. */
function isSourceWritten(facts: Facts, { write, origin }: CopyWrite): boolean {
  const source = 'source' in origin && origin.source.kind === 'load' ? origin.source.place : undefined;
  const cell = source && facts.byKind.read.find(({ place }) => place === source)?.cell;
  return (
    cell !== undefined &&
    findAfter(facts, write, (event) => event.kind === 'write' && event.cell.overlaps(cell)) !== undefined
  );
}

/** A copy whose slice or map is cloned is plainly meant to be one. */
function isDetached(facts: Facts, copy: Cell): boolean {
  return facts.byKind.write.some(({ cell, store }) => {
    const result = store && copy.contains(cell) ? temporaryOf(store.value) : undefined;
    const call = result && definitionOf(facts.fn, result);
    return call?.kind === 'call' && behaviourOf(calledFunc(call))?.clones !== undefined;
  });
}
