/** Claims about one operator, builtin or statement. */
import type { Kind } from '../../types/shape';
import type { Lines, Memory, Noun } from './memory';
import type { RaceClaim } from './races';

export type OperationClaim =
  | { kind: 'dereferences'; subject: string; target: Memory; use: 'overwrite' | 'copy' | 'inspect' }
  | { kind: 'nilDereference'; subject: string; pointer: string }
  /** `&item`, where `item` is itself a copy. */
  | { kind: 'addressOfCopy'; subject: string; original: Memory }
  | { kind: 'leftBehind'; slice: string; at: Lines }
  /** For an array, `noun` is the type of its elements. */
  | { kind: 'allocates'; noun: Noun; isArray: boolean; count?: number }
  | { kind: 'startsWithZeros'; count: number }
  /** `either`: in place if there is room. `closeGap` is `append(s[:i], s[i+1:]...)`. */
  | { kind: 'appends'; subject: string; how: 'first' | 'move' | 'inPlace' | 'closeGap' | 'either' }
  | { kind: 'copiesElements'; source: string; destination: string; count: number | undefined }
  | { kind: 'convertsText'; source: string }
  /** A copy of the value leads to the same memory, through these fields or else as a whole. */
  | { kind: 'shallow'; copy: 'copy' | 'element' | 'send' | 'turn'; typeKind: Kind; fields: readonly string[] }
  /** With no `variable`, nothing is copied. */
  | { kind: 'ranges'; subject: string; over: 'string' | 'elements' | 'values'; variable?: string }
  | { kind: 'rangesOverCopy'; subject: string; bytes: number | undefined }
  | { kind: 'unboxes'; subject: string; source: string }
  | { kind: 'defers'; owner: string | undefined; evaluated: readonly string[]; captured: readonly string[] }
  | { kind: 'spawns'; owner: string | undefined; shared: readonly Memory[]; copied: readonly string[] }
  | RaceClaim;
