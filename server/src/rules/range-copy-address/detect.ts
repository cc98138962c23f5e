import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import { copyMadeBy, type RangeCopy } from '../../flow/copies';
import type { FlowEvent, KeepEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { isCallersOrGlobal, isSourceWanted } from '../../flow/source-use';
import { findAfter } from '../../flow/timeline';
import type { Address, Local } from '../../ir/ir';
import { rootOf, writtenAddressesOf } from '../../ir/visit';
import { type CodeLocation, holderOf, writeThroughField, writeThroughResult } from '../shared/writes-through';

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
      const isPointer: AtomTest = (atom) => atom.kind === 'ref' && atom.site === address;
      const write = firstOf(keepsCarrying(facts, isPointer), (keep) =>
        writeAfter(cache, facts, keep, isPointer),
      );
      return write && isSourceWanted(facts, copy, turn) ? [{ local, address, copy, write }] : [];
    });
  });
}

function writeAfter(
  cache: FactCache,
  facts: Facts,
  keep: KeepEvent,
  isPointer: AtomTest,
): CodeLocation | undefined {
  const { func } = facts.fn;
  if (keep.sink === 'result') return func && writeThroughResult(cache, func);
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
  if (write) return isStoredBack(facts, write, isPointer) ? undefined : { facts, node: write.node };
  // In a new object the copy is what that object is meant to hold.
  const holder = keep.cells.some((cell) => isCallersOrGlobal(facts, cell))
    ? holderOf(facts, keep)
    : undefined;
  return holder && writeThroughField(cache, holder);
}

/** The changed copy is copied on as a whole, as in `s[i] = *best`. */
function isStoredBack(facts: Facts, write: FlowEvent, isPointer: AtomTest): boolean {
  const copiesOut = (event: FlowEvent): boolean =>
    event.kind === 'read' &&
    event.use === 'copy' &&
    !event.cell.parent &&
    event.at.operation.kind === 'assign' &&
    event.through?.atoms.some(isPointer) === true;
  return findAfter(facts, write, copiesOut) !== undefined;
}
