/** From Go 1.25, gc keeps a small buffer on the stack for the first append to a slice that does not escape. */
import type { FactCache } from '../flow/cache';
import type { Append, IrFunction, Place } from '../ir/ir';
import { samePlace } from '../ir/same';
import { operationOf, operationsOf, rootOf, valuesOf } from '../ir/visit';
import { contains } from '../syntax/walk';
import { placementOfAllocation } from './escape';
import type { Verdict } from './inlining';
import { fitsInRegisters } from './limits';

/** Of the appends to one variable that could have the buffer, only the first gets it. */
export function hasBuffer(cache: FactCache, fn: IrFunction, append: Append): Verdict {
  const own = couldHaveBuffer(cache, fn, append);
  if (own === 'no') return own;
  const rivals = earlierAppendsToSame(fn, append).map((rival) => couldHaveBuffer(cache, fn, rival));
  if (rivals.includes('yes')) return 'no';
  if (rivals.includes('likely')) return 'unlikely';
  return own === 'yes' && rivals.includes('unlikely') ? 'likely' : own;
}

function couldHaveBuffer(cache: FactCache, fn: IrFunction, append: Append): Verdict {
  const allowed = append.spread ? 'no' : allowedByTarget(fn, append);
  if (allowed === 'no') return allowed;
  const { storage, dependsOnInlining } = placementOfAllocation(cache, fn, append);
  if (storage === 'stack') return allowed;
  return storage === 'heap' && !dependsOnInlining ? 'no' : 'unlikely';
}

/** `x = append(x, …)` updates `x` where it lies, with no buffer, unless `x` can be kept in registers. */
function allowedByTarget(fn: IrFunction, append: Append): Verdict {
  const updated = placeUpdatedBy(fn, append);
  if (!updated) return 'yes';
  const root = rootOf(updated);
  if (root.kind !== 'local') return 'no';
  const { type, addressed, role } = root.local;
  if (!fitsInRegisters(type, fn.home.pkg.target)) return 'no';
  // Inlining a func literal can free a variable that it captures.
  return addressed || role === 'capture' ? 'unlikely' : 'yes';
}

function placeUpdatedBy(fn: IrFunction, append: Append): Place | undefined {
  const { base } = append;
  if (base.kind !== 'load') return undefined;
  const stores = operationsOf(fn).flatMap((operation) =>
    operation.kind === 'assign' ? operation.stores : [],
  );
  return stores.find(({ target, value }) => value === append && samePlace(target, base.place))?.target;
}

/** In the order of the source, except that the post statement of a loop comes after its body. */
export function isCompiledBefore(fn: IrFunction, first: Append, second: Append): boolean {
  const endOf = (append: Append): number => {
    const loop = operationOf(fn, append)?.block.loop?.node;
    const isInPost = loop?.kind === 'ForStmt' && loop.post !== undefined && contains(loop.post, append.node);
    return isInPost ? loop.end : append.node.end;
  };
  return endOf(first) < endOf(second);
}

function earlierAppendsToSame(fn: IrFunction, append: Append): Append[] {
  const { base } = append;
  if (base.kind !== 'load' || (base.place.kind !== 'local' && base.place.kind !== 'global')) return [];
  return valuesOf(fn)
    .filter((value) => value.kind === 'append')
    .filter((other) => other.base.kind === 'load' && samePlace(other.base.place, base.place))
    .filter((other) => isCompiledBefore(fn, other, append));
}
