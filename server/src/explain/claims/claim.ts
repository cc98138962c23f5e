/** What a hover asserts, with no words yet. `subject` is an expression, as the hovered line could write it. */
import type { Placement } from '../../escape/escape';
import type { TypeFault } from '../../types/fault';
import type { Kind } from '../../types/shape';
import type { CallClaim } from './calls';
import type { FunctionClaim } from './functions';
import type { Lines, Memory } from './memory';
import type { OperationClaim } from './operations';
import type { TypeClaim } from './types';
import type { VerdictClaim } from './verdicts';

/** On every path to the line, or on some. What a reference leads to is claimed only for when it is not nil. */
export type Certainty = 'must' | 'may';

export type Claim = { readonly certainty: Certainty } & Fact;

export type Fact =
  ValueClaim | SharingClaim | CallClaim | FunctionClaim | OperationClaim | TypeClaim | VerdictClaim;

export type ClaimOf<Name extends Fact['kind']> = Extract<Fact, { kind: Name }> & Pick<Claim, 'certainty'>;

export type ValueClaim =
  | { kind: 'size'; typeKind?: Kind; bytes: number | undefined }
  | StorageClaim
  | { kind: 'partOf'; subject: string; whole: Memory }
  | { kind: 'nil'; subject: string; isNil: boolean; typeKind: Kind; at?: Lines; isAbsentKey?: boolean }
  | { kind: 'length'; subject: string; length: number | undefined; capacity: number | undefined }
  | { kind: 'buffer'; subject: string; capacity: number }
  /** `index` panics, since the slice is too short. */
  | { kind: 'outOfRange'; subject: string; index: string; length: number; hasRoom: boolean; at: Lines }
  /** `isCurrent`: it has not been replaced since. */
  | { kind: 'copyOf'; subject: string; typeKind: Kind; original: Memory; isCurrent: boolean; at?: Lines }
  /** `n = n.next`. */
  | { kind: 'advances'; subject: string; to: string; at: Lines }
  | { kind: 'copiedInto'; subject: string; typeKind: Kind; destination: Destination }
  | { kind: 'holds'; subject: string; values: readonly Held[]; from?: string; at?: Lines }
  /** The interface is not nil, though the pointer in it is. */
  | { kind: 'typedNil'; subject: string; at?: Lines }
  | { kind: 'shadows'; subject: string; isGlobal: boolean; at: Lines }
  | { kind: 'loopVariable'; subject: string; isPerTurn: boolean }
  | { kind: 'result'; subject: string; startsAs: 'zero' | 'nil' }
  /** `isEverSpread` is false where all its function's calls are known, and none passes a slice. */
  | { kind: 'variadic'; subject: string; func: string | undefined; isEverSpread: boolean }
  | { kind: 'stringBytes'; subject: string; source: string; isCopy: boolean }
  | { kind: 'illTyped'; at: Lines; evidence: TypeFault };

export interface StorageClaim {
  kind: 'storage';
  subject: string;
  part: StoredPart;
  where: 'stack' | 'stackWhileSmall' | 'heap' | 'static';
  /** For `bytes`, where they are made. */
  at?: Lines;
  /** Why it is on the heap. Without it the claim is only mentioned. */
  evidence?: Placement | undefined;
}

export type StoredPart =
  /** The hovered variable; a string's own 16 bytes; a variable that the hover only mentions. */
  | 'variable'
  | 'header'
  | 'other'
  /** What the subject leads to. */
  | 'bytes'
  | 'array'
  | 'map'
  | 'target'
  | 'held'
  /** What the hovered code makes: the subject's copy in an interface, another copy of it, a func literal, or anything else. */
  | 'box'
  | 'copy'
  | 'closure'
  | 'new';

export interface Destination {
  readonly kind: 'literal' | 'append' | 'map' | 'channel' | 'interface' | 'place';
  /** The literal's or the interface's type; else an expression. */
  readonly text: string;
}

/** What is in an interface: a nil of the type, a pointer to memory, a copy of it, or just some value. */
export interface Held {
  readonly form: 'nil' | 'pointer' | 'copy' | 'value';
  readonly type: string;
  readonly memory?: Memory;
}

export type SharingClaim =
  /** It leads to one of the targets. `isOrNil`: on some path it has none. */
  | { kind: 'pointsTo'; subject: string; typeKind: Kind; targets: readonly Memory[]; isOrNil?: boolean }
  /** Other references lead to the same memory as the subject, or into it. */
  | { kind: 'shares'; subject: string; typeKind: Kind; others: readonly string[]; arePointers?: boolean }
  /** References inside a copy still lead where the original's do. `twin` is the original's, for one part. */
  | {
      kind: 'sharesParts';
      parts: readonly string[];
      typeKind: Kind;
      original: Memory | undefined;
      twin?: string;
    }
  /** References lead to the variable itself, or into it. With `at`, that line makes them do so. */
  | {
      kind: 'reachedBy';
      subject: string;
      others: readonly string[];
      isOverwritten: boolean;
      isInto?: boolean;
      at?: Lines;
    }
  | { kind: 'sameElement'; subject: string; other: string }
  | { kind: 'full'; subject: string }
  /** The next `count` appends land on `elements`; with no count, on what follows in that slice. */
  | { kind: 'appendOverwrites'; subject: string; elements: string; count?: number; isHovered?: boolean }
  | WritesClaim
  /** The parameter is given a new value, which the caller does not see. */
  | { kind: 'reassigned'; subject: string; typeKind: Kind; how: Reassignment; at: Lines }
  /** `x.f = append(x.f, …)` on a slice in other memory. */
  | { kind: 'lengthens'; subject: string; whole: Memory }
  | { kind: 'onlyRead'; subject: string; typeKind: Kind; by: string | undefined }
  | { kind: 'kept'; subject: string; how: 'channel' | 'goroutine' | 'stored'; by?: string; at: Lines }
  /** The caller can pass the same memory for these parameters too. */
  | { kind: 'twinParameters'; subject: string; others: readonly string[] }
  | { kind: 'separateLock'; subject: string }
  /** With no subject, it is about the hovered func literal. */
  | { kind: 'captures'; subject?: string; variables: readonly string[]; owner: string | undefined }
  | { kind: 'capturesFromCall'; subject: string; variables: readonly string[]; callee: string; at: Lines }
  | { kind: 'capturedWrites'; variables: readonly string[]; at: Lines }
  /** Seen from inside the literal, and then from outside. */
  | { kind: 'sharedWithOwner'; subject: string; owner: string | undefined; at: Lines }
  | { kind: 'capturedBy'; subject: string; at: Lines }
  | { kind: 'boundMethod'; subject: string; receiver: string; isCopy: boolean; at: Lines };

export type Reassignment = 'append' | 'reslice' | 'assign';

export interface WritesClaim {
  kind: 'writes';
  at: Lines;
  /** For a single write: the place as it is written, or the function that is called. */
  place?: string;
  callee?: string;
  /** For several: all of them are calls. */
  areCalls?: boolean;
  /**
   * They change `target`, what that shares, or the caller's memory; they miss `target` or the caller; they change only the copy,
   * which is then used; they change the original and miss the copy; they change a result after `return`.
   */
  effect:
    'change' | 'reach' | 'reachCaller' | 'miss' | 'missCaller' | 'onlyCopy' | 'missCopy' | 'afterReturn';
  target?: Memory;
}

export function must(fact: Fact): Claim {
  return { ...fact, certainty: 'must' };
}

export function may(fact: Fact): Claim {
  return { ...fact, certainty: 'may' };
}

export function claim(isCertain: boolean, fact: Fact): Claim {
  return isCertain ? must(fact) : may(fact);
}
