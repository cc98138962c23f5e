/** A method hands out the address of a field of its own copy, and a caller writes there. */
import type { FactCache } from '../../flow/cache';
import { firstOf, readOf } from '../../flow/carrying';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { RefAtom } from '../../flow/memory/atom';
import type { Cell } from '../../flow/memory/cell';
import { readsFrom } from '../../flow/observation';
import { type CallSite, callSitesOf } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { findAfter } from '../../flow/timeline';
import type { Node } from '../../syntax/ast';
import type { CodeLocation } from '../shared/writes-through';

export interface AddressOfCopy {
  /** The `&`, or the slicing of an array. */
  readonly node: Node;
  readonly field: Cell;
  readonly write: CodeLocation;
}

export function addressesOfCopyOf(cache: FactCache, facts: Facts): AddressOfCopy[] {
  const { func, params } = facts.fn;
  const [receiver] = params;
  if (!func || receiver?.role !== 'receiver' || !receiver.addressed) return [];
  const returned = facts.byKind.keep
    .flatMap(({ sink, carried }) => (sink === 'result' ? carried : []))
    .filter((atom): atom is RefAtom => atom.kind === 'ref' && atom.cell.object.local === receiver);
  // With the address of the whole copy, the caller gets a new value, as from a `With…` method.
  if (returned.length === 0 || returned.some(({ cell }) => !cell.parent)) return [];
  const sites = callSitesOf(cache, func);
  return [...new Set(returned)].flatMap((atom) => {
    const { cell, site } = atom;
    const isResult = facts.byKind.exit.some(({ results }) =>
      results.some(({ atoms }) => atoms.includes(atom)),
    );
    const write = firstOf(sites, (caller) => lostWriteIn(caller, cell, isResult ? 1 : 2));
    return write && site ? [{ node: site.node, field: cell, write }] : [];
  });
}

/** `hops` is 1 for an address that is the result, and 2 for one in a list. What lies further is the original's too. */
function lostWriteIn(caller: CallSite, field: Cell, hops: number): CodeLocation | undefined {
  const { facts, event } = caller;
  const isBehindResult = ({ object: { origin } }: Cell, left: number): boolean => {
    if (left === 0) return origin.kind === 'result' && event.call.results.includes(origin.local);
    return origin.kind === 'pointee' && isBehindResult(origin.holder, left - 1);
  };
  const write = facts.byKind.write.find(
    ({ cell, how, imprecise }) =>
      how !== 'extend' && (!imprecise || how === 'refill') && isBehindResult(cell, hops),
  );
  if (!write) return undefined;
  return readsOriginal(caller, write, field) || !usesCopy(facts, write)
    ? { facts, node: write.node }
    : undefined;
}

function readsOriginal({ facts, event }: CallSite, write: WriteEvent, field: Cell): boolean {
  const [receiver] = event.call.args;
  const whole = receiver?.kind === 'load' ? readOf(facts, event, receiver.place)?.cell : undefined;
  const original = whole && field.steps.reduce((cell, step) => cell.child(step), whole);
  const reads = (later: FlowEvent): boolean => {
    const { operation } = later.at;
    // Another value method copies the whole, whichever fields it wants.
    const isCopiedForMethod = operation.kind === 'call' && calledFunc(operation)?.receiver !== undefined;
    return !isCopiedForMethod && original !== undefined && readsFrom(later, original);
  };
  return findAfter(facts, write, reads) !== undefined;
}

/** The caller may want a copy of the field to work on. */
function usesCopy(facts: Facts, write: WriteEvent): boolean {
  const { object } = write.cell;
  const isKept = facts.byKind.keep.some(
    ({ carried, at }) =>
      at.operation !== write.at.operation &&
      carried.some((atom) => facts.space.targetOf(atom)?.object === object),
  );
  const reads = (later: FlowEvent): boolean =>
    later.at.operation !== write.at.operation && readsFrom(later, object.root);
  return isKept || findAfter(facts, write, reads) !== undefined;
}
