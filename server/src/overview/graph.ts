/** A function's pointer graph: what the overview says, before it is drawn. */
import type { Span } from '../syntax/ast';

export interface Graph {
  boxes: Box[];
  arrows: Arrow[];
}

export interface Box {
  /** `foreign` memory was not made here: it is the caller's, a global's, or came from a call. */
  readonly kind: 'variable' | 'object' | 'foreign' | 'closure' | 'result' | 'goroutine' | 'warning';
  readonly title: string;
  /** Follows the title. It may be empty. */
  readonly type: string;
  readonly notes: string[];
  /** Where a click goes, in the function's file. */
  readonly source: Span;
  /** How much it tells beside its arrows. One that has neither is not drawn. */
  interest: number;
  /** It stands for more than one piece of memory. */
  readonly isSeveral?: boolean;
  /** For what a call or a receive gave, the words that can stand in for the box. */
  readonly provenance?: string | undefined;
}

export interface Arrow {
  readonly kind: 'points' | 'copy' | 'captures' | 'warns';
  readonly from: Box;
  readonly to: Box;
  /** The field or element that it starts from, and the one that it ends on. Empty for the whole box. */
  readonly tail: string;
  readonly head: string;
  /** Where it is set. With none, it was so when the function got the box. */
  readonly line: number | undefined;
  /** Every path that has the box `from` sets it so, unless a value from elsewhere is nil. */
  readonly certain: boolean;
}

export const POINTS_ELSEWHERE = 'may point elsewhere too';

export function addNote({ notes }: Box, note: string): void {
  if (!notes.includes(note)) notes.push(note);
}

export const INTEREST = { input: 1, kept: 2, written: 5, reachesCaller: 6, warned: 100 } as const;
