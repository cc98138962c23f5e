/** Claims about what a goroutine shares. `subject` is the memory, in the names of the function that starts it. */
import type { Doubt } from '../../flow/races/conflicts';
import type { Lines } from './memory';

export type RaceClaim =
  /** With a `doubt` it is a `may`. With no `rival`, two goroutines of this start both do it. */
  | { kind: 'races'; subject: string; own: Touch; rival: Rival | undefined; doubt: Doubt | undefined }
  /** No race is seen on these. `by` is the lock or the `Once`. For `order`, `at` is the wait, and otherwise the uses. */
  | { kind: 'guarded'; subjects: readonly string[]; how: Guard; writes: boolean; by?: string; at: Lines }
  | { kind: 'writesNothing' }
  /** Made only where nothing is unseen. */
  | { kind: 'raceFree'; isSharing: boolean }
  /** `reachable` is what other code can reach too. `isCut`: there is more code than a hover looks at. */
  | { kind: 'unseenSharing'; calls: readonly UnseenCall[]; reachable: readonly string[]; isCut: boolean };

/** `someLock` is not sure to be held. `alone`: no other code uses it meanwhile. `none`: none that is seen. */
export type Guard =
  'lock' | 'someLock' | 'readLock' | 'once' | 'atomic' | 'index' | 'order' | 'alone' | 'none';

export interface Touch {
  readonly writes: boolean;
  readonly isAtomic: boolean;
  readonly lock: { readonly text: string; readonly isShared: boolean; readonly isCopy: boolean } | undefined;
  readonly at: Lines;
}

export interface Rival extends Touch {
  /** The function that starts the goroutine, another goroutine of the same start, or one that is started elsewhere. */
  readonly who: 'starter' | 'twin' | 'other';
  readonly owner: string | undefined;
}

export interface UnseenCall {
  readonly text: string;
  readonly at: Lines;
}
