/** Changes to a copy that are read afterwards, but only where they are. */
import { type CopyWrite, copyWritesOf } from '../../flow/copy-writes';
import type { ReadEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { passesOn, readsAfter } from '../../flow/observation';
import { isSourceWanted } from '../../flow/source-use';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findAfter } from '../../flow/timeline';
import { definitionOf, temporaryOf } from '../../ir/temporaries';
import { behaviourOf } from '../../library/lookup';
import { kindOf } from '../../types/shape';

/** A copy of an element or entry is changed, and never stored back, returned or passed on whole. */
export function unsavedWritesOf(facts: Facts): CopyWrite[] {
  const candidates = copyWritesOf(facts).filter((copyWrite) => isCopyOfElement(copyWrite) && !copyWrite.lost);
  return candidates.filter((copyWrite) => {
    const { write, origin } = copyWrite;
    const { root } = write.cell.object;
    return (
      'source' in origin &&
      !readsAfter(facts, write, root).some((read) => handsOn(facts, read, write)) &&
      !isAddressPassed(facts, write) &&
      !isSourceWritten(facts, copyWrite) &&
      !isDetached(facts, root) &&
      isSourceWanted(facts, origin, write)
    );
  });
}

/** The copy, or its changed part, goes into a call or another value. */
function handsOn(facts: Facts, read: ReadEvent, write: WriteEvent): boolean {
  const { operation, cause } = read.at;
  if (operation === write.at.operation || !read.cell.contains(write.cell) || isOwnGrowth(facts, read)) {
    return false;
  }
  if (!read.cell.parent) return read.use === 'copy' || cause !== undefined;
  // A part that is printed or returned has only been looked at.
  const isPrinted = operation.kind === 'call' && behaviourOf(calledFunc(operation))?.formats;
  const isReturned = operation.kind === 'assign' && operation.form === 'return';
  return read.use === 'copy' && !isPrinted && !isReturned;
}

function isAddressPassed(facts: Facts, write: WriteEvent): boolean {
  const passes: EventTest = (event) =>
    event.at.operation !== write.at.operation && passesOn(event, write.cell);
  return findAfter(facts, write, passes) !== undefined;
}

function isCopyOfElement({ write, local, origin }: CopyWrite): boolean {
  if (origin.kind !== 'range' && origin.kind !== 'element' && origin.kind !== 'entry') return false;
  const kind = kindOf(local.type);
  if (kind === 'slice') return write.how === 'grow';
  const replacesWhole = write.store !== undefined && !write.cell.parent;
  return (
    (kind === 'struct' || kind === 'array') && !replacesWhole && (!write.imprecise || write.how === 'refill')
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
