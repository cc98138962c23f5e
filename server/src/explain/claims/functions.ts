/** Claims about a function as a whole. Without `func` it is the one that the claim before has named. */
import type { Allocation } from '../../escape/allocations/allocations';
import type { Allocating } from '../../library/allocating';
import type { Lines } from './memory';

export type FunctionClaim =
  | { kind: 'keeps'; func?: string; kept: readonly Kept[]; at?: Lines }
  | { kind: 'returnsShared'; func?: string; sources: readonly string[] }
  | { kind: 'leavesAlone'; func?: string; onlyRead: readonly string[]; notKept: readonly string[] }
  /** `isBrief` is for a call, where the callee's lines are not in view. With no sites, it allocates nothing. */
  | { kind: 'allocatesAt'; func?: string; sites: readonly AllocationSite[]; isBrief: boolean }
  | { kind: 'libraryAllocates'; func: string; when: Allocating }
  /** Whether these allocate is not known. `isOnly`: nothing else does. */
  | { kind: 'unseenCalls'; func?: string; callees: readonly string[]; at: Lines; isOnly: boolean }
  /** They go to code that could not be followed. */
  | { kind: 'exposes'; subjects: readonly string[]; at?: Lines }
  /** The function is so long that its allocations were sought only before this. */
  | { kind: 'unsearched'; at: Lines }
  /** The variable itself is on the stack, but these lines allocate a copy of it, or for what it holds. */
  | { kind: 'allocatedFor'; subject: string; isCopy: boolean; at: Lines };

/** `into` is where the caller can find it afterwards. */
export interface Kept {
  readonly subject: string;
  readonly how: 'stored' | 'goroutine';
  readonly into?: string | undefined;
}

export interface AllocationSite {
  readonly form: Allocation['kind'];
  readonly isCertain: boolean;
  readonly isInLoop: boolean;
  readonly at: Lines;
  readonly evidence: Allocation;
}
