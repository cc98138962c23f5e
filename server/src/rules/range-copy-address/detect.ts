import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying, readOf } from '../../flow/carrying';
import { copyMadeBy, type RangeCopy } from '../../flow/copies';
import type { KeepEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { ELEMENT } from '../../flow/memory/cell';
import { hasWitness } from '../../flow/path/witness';
import { isCallersOrGlobal, isSourceWanted } from '../../flow/source-use';
import { type EventTest, findAfter } from '../../flow/timeline';
import { typeOfPart } from '../../flow/typing';
import type { Address, Local } from '../../ir/ir';
import { rootOf, writtenAddressesOf } from '../../ir/visit';
import { identical } from '../../types/identity';
import type { Type } from '../../types/type';
import {
  type CodeLocation,
  holderOf,
  isCopiedOn,
  writeThroughField,
  writeThroughResult,
} from '../shared/writes-through';

export interface RangeCopyAddress {
  readonly local: Local;
  readonly address: Address;
  readonly copy: RangeCopy;
  readonly write: CodeLocation;
}

export function rangeCopyAddressesOf(cache: FactCache, facts: Facts): RangeCopyAddress[] {
  return facts.byKind.write.flatMap((turn) => {
    const { local } = turn.cell.object;
    const copy = local?.addressed && local.loop ? copyMadeBy(facts, turn) : undefined;
    if (!local || copy?.kind !== 'range') return [];
    return writtenAddressesOf(facts.fn).flatMap((address) => {
      const root = rootOf(address.place);
      if (root.kind !== 'local' || root.local !== local) return [];
      const write = firstOf(keepsCarrying(facts, takenAt(address)), (keep) =>
        isStoredBack(facts, keep, copy) ? undefined : writeAfter(cache, facts, keep, address),
      );
      return write && isSourceWanted(facts, copy, turn) ? [{ local, address, copy, write }] : [];
    });
  });
}

function takenAt(address: Address): AtomTest {
  return (atom) => atom.kind === 'ref' && atom.site === address;
}

/** Later in the same round the copy is stored in the collection, with whatever was written to it by then. */
function isStoredBack(facts: Facts, keep: KeepEvent, { write: turn, source }: RangeCopy): boolean {
  const element = source.kind === 'load' ? readOf(facts, turn, source.place) : undefined;
  const storesBack: EventTest = (event) =>
    event.kind === 'write' &&
    element?.cell.overlaps(event.cell) === true &&
    event.store?.value.kind === 'load' &&
    readOf(facts, event, event.store.value.place)?.cell === turn.cell;
  return findAfter(facts, keep, storesBack, (event) => event === turn) !== undefined;
}

/** A write to a struct that holds the pointer is no write through it. */
function isOrLists(result: Type, pointer: Type): boolean {
  return identical(result, pointer) || identical(typeOfPart(result, ELEMENT), pointer);
}

function writeAfter(
  cache: FactCache,
  facts: Facts,
  keep: KeepEvent,
  address: Address,
): CodeLocation | undefined {
  const { func } = facts.fn;
  const isPointer = takenAt(address);
  if (keep.sink === 'result') {
    return func?.type.results.some(({ type }) => isOrLists(type, address.type))
      ? writeThroughResult(cache, func)
      : undefined;
  }
  if (keep.sink !== 'store') return undefined;
  const write = findAfter(
    facts,
    keep,
    (event) =>
      event.kind === 'write' &&
      !event.imprecise &&
      event.through?.atoms.some(isPointer) === true &&
      event.at.operation !== keep.at.operation,
  );
  if (write?.kind === 'write') {
    const isLost = !isCopiedOn(facts, write) && hasWitness(cache, facts, [{ at: keep }, { at: write }]);
    return isLost ? { facts, node: write.node } : undefined;
  }
  // In a new object the copy is what that object is meant to hold.
  const holder = keep.cells.some((cell) => isCallersOrGlobal(facts, cell))
    ? holderOf(facts, keep)
    : undefined;
  return holder && writeThroughField(cache, holder);
}
