import { type CopyWrite, copyWritesOf } from '../../flow/copy-writes';
import type { ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { readsAfter } from '../../flow/observation';
import { guardsOf } from '../../ir/guards';
import type { Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { forEachValueIn } from '../../ir/visit';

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
