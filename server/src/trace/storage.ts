import { placementOf, placementOfAllocation } from '../escape/escape';
import type { FactCache } from '../flow/cache';
import type { Storage } from '../protocol/snapshot';
import type { Site } from './memory/value';
import { STACK_BUFFER_BYTES } from './ops/growth';

/** `bytes` is the size of an array, which may be too large for the stack even if it does not escape. */
export function storageOf(cache: FactCache, site: Site, bytes = 0): Storage {
  const { kind, fn, local, value, isBuffer } = site;
  if (isBuffer !== undefined) return isBuffer ? 'stack' : 'heap';
  if (kind === 'global') return 'static';
  if (fn && local) return placementOf(cache, fn, local).storage;
  // What a model makes is returned from a library function.
  if (!fn || !value) return kind === 'made' ? 'heap' : 'unknown';
  const { storage, dependsOnSize } = placementOfAllocation(cache, fn, value);
  if (storage !== 'stack' || !dependsOnSize) return storage;
  if (bytes > STACK_BUFFER_BYTES) return 'heap';
  // On the stack it would have another capacity than the one that is drawn.
  return kind === 'grown' ? 'unknown' : 'stack';
}
