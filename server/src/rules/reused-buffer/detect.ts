/** Memory that is still wanted when it is filled again, in all the ways that it can come to that. */
import type { FactCache } from '../../flow/cache';
import type { Facts } from '../../flow/interpret/analyse';
import { keptScratchOf } from './cursors';
import { keptLoansOf } from './lent';
import { pooledReusesOf } from './pools';
import { keptRefillsOf } from './refills';
import type { ReusedBuffer } from './reuse';
import { reusedViewsOf } from './views';

export function reusedBuffersOf(cache: FactCache, facts: Facts): ReusedBuffer[] {
  const found = [
    ...reusedViewsOf(cache, facts),
    ...keptScratchOf(cache, facts),
    ...keptRefillsOf(cache, facts),
    ...pooledReusesOf(cache, facts),
    ...keptLoansOf(cache, facts),
  ];
  return found.filter((reuse, index) => !found.slice(0, index).some((other) => isToldBy(reuse, other)));
}

function isToldBy(reuse: ReusedBuffer, earlier: ReusedBuffer): boolean {
  if (reuse.form === 'usedLate') {
    return earlier.form === 'kept' && earlier.overwrite.at.operation === reuse.overwrite.at.operation;
  }
  if (earlier.form === 'usedLate') return false;
  return earlier.keep.at.operation === reuse.keep.at.operation && earlier.window?.node === reuse.window?.node;
}
