/** Claims about one call. `callee` is as the call writes it, and `argument` is the caller's expression. */
import type { Kind } from '../../types/shape';
import type { Lines, Memory, Noun } from './memory';

export type CallClaim =
  | { kind: 'passes'; callee: string; argument: string; typeKind: Kind; form: 'value' | 'address' | 'nil' }
  /** `meaning` spells out the `&`, `*` and embedded fields that Go adds. `copied` is a value receiver. */
  | { kind: 'methodCall'; call: string; meaning: string | undefined; copied: string | undefined }
  | { kind: 'calleeWrites'; callee: string; targets: readonly Memory[]; inPlace: boolean; at?: Lines }
  | CalleeMisses
  /** The slice is full, so the callee's `append` moves on before its write. */
  | { kind: 'calleeMovesOn'; callee: string; argument: string; at?: Lines }
  | { kind: 'cannotFill'; callee: string; argument: string }
  | { kind: 'calleeKeeps'; callee: string; argument: string; how: 'goroutine' | 'stored' | 'not' }
  | { kind: 'resultShares'; callee: string; argument: string; how: 'memory' | 'elements' | 'nothing' }
  | { kind: 'returnsNew'; callee: string; noun: Noun; isOrNil: boolean }
  /** The callee passes the argument on to the method of an interface. */
  | { kind: 'handsOn'; callee: string; argument: string; method: string; at?: Lines }
  /** A call through an interface. With `must` it runs the one method, and else those are the module's. */
  | { kind: 'dispatches'; call: string; methods: readonly string[] }
  /** An implementation with a value receiver writes to that. */
  | { kind: 'writesBoxedCopy'; callee: string; receiver: string; at: Lines };

/** The callee changes its own copy. `parameter` is its name there. */
export interface CalleeMisses {
  kind: 'calleeMisses';
  callee: string;
  argument: string;
  parameter: string;
  how: 'write' | 'append' | 'reslice' | 'assign' | 'repoint';
  at: Lines;
}
