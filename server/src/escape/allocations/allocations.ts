/** Where a function allocates on the heap: in its own code, and inside its calls. */
import type { FactCache } from '../../flow/cache';
import { withClosures } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import { verdictOfCall } from './callees';
import { type Candidate, candidatesOf } from './candidates';
import { type OwnAllocation, ownAllocationOf } from './own';

export type Allocation = OwnAllocation | CallAllocation;

/** A call that is `unseen` is listed too, since nothing rules an allocation out. */
export interface CallAllocation {
  readonly kind: 'call' | 'unseen';
  readonly candidate: Candidate;
  readonly isCertain: boolean;
}

/** With those of the literals inside it, in the order of the source. */
export function allCandidatesOf(fn: IrFunction): Candidate[] {
  return withClosures(fn)
    .flatMap(candidatesOf)
    .sort((a, b) => a.node.start - b.node.start);
}

export function allocationsAmong(cache: FactCache, candidates: readonly Candidate[]): Allocation[] {
  return candidates.flatMap((candidate) => allocationOf(cache, candidate) ?? []);
}

export function allocationOf(cache: FactCache, candidate: Candidate): Allocation | undefined {
  if (candidate.kind !== 'call') return ownAllocationOf(cache, candidate);
  const allocates = verdictOfCall(cache, candidate.fn, candidate.call);
  if (allocates === 'never') return undefined;
  const kind = allocates === 'unseen' ? 'unseen' : 'call';
  return { kind, candidate, isCertain: allocates === 'always' };
}
