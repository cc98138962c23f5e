/** How a claim names code and memory. Expressions and types are the user's own text. */
import type { Span } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source';

/** One or more places in a file. A claim keeps them under the key `at`. */
export interface Lines {
  readonly file: SourceFile;
  readonly nodes: readonly Span[];
}

/** What sort of memory it is, or its type. */
export type Noun = 'array' | 'map' | 'channel' | 'value' | 'argument' | { readonly type: string };

export type Memory =
  /** An expression that denotes it on the hovered line. `at` declares it, or took its address. */
  | { readonly kind: 'place'; readonly text: string; readonly at?: Lines }
  /** An expression that denoted it on that line, and may not any more. */
  | { readonly kind: 'former'; readonly text: string; readonly at: Lines }
  /** A variable that its name does not reach here, or one of those that a loop declares. */
  | { readonly kind: 'variable'; readonly text: string; readonly at: Lines; readonly isOneOfMany: boolean }
  /** What a pointer, slice, map or channel leads to. */
  | { readonly kind: 'behind'; readonly text: string; readonly noun: Noun }
  /** Anything that the value leads to, at any depth. */
  | { readonly kind: 'reachable'; readonly text: string }
  | { readonly kind: 'callers'; readonly noun: Noun }
  | NewMemory
  /** A field of other memory; with no `field`, an element. */
  | { readonly kind: 'part'; readonly of: Memory; readonly field?: string }
  | { readonly kind: Member; readonly text: string };

export interface NewMemory {
  readonly kind: 'made' | 'returned';
  readonly noun: Noun;
  /** The function, `append` included. */
  readonly by?: string;
  readonly at?: Lines;
  readonly isOneOfMany: boolean;
}

/** What an expression has or gives: `elements` and `entries` are several, and the rest are one. */
export type Member = 'element' | 'elements' | 'entry' | 'entries' | 'key' | 'boxed' | 'sent' | 'yielded';
