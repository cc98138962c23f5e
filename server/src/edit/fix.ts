import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';

/** How the program would behave differently, beside what the edit is for. */
export interface Caveat {
  readonly isCertain: boolean;
  readonly consequence: string;
}

/** A quick fix or a refactoring. Its title is a verb phrase in the user's names. */
export type Fix = AvailableFix | DisabledFix;

export interface AvailableFix {
  readonly title: string;
  /** They do not overlap, and leave gofmt-clean code with the file's own line ends. */
  readonly edits: readonly TextEdit[];
  /** Its title has this too. Such a fix is applied only when the user picks it. */
  readonly caveat?: Caveat | undefined;
}

export interface DisabledFix {
  readonly title: string;
  /** Why it cannot be done here. */
  readonly disabled: string;
  /** What the user can do about that. */
  readonly advice?: string | undefined;
}

export interface TextEdit extends Span {
  readonly file: SourceFile;
  readonly text: string;
  /** Set if all that the fix does to this declaration is to add or drop `&` and `*`: the lines that this can bear on. */
  readonly reach?: Span;
}

/** Whether it may be applied without the user's having seen it. */
export function isSafe(fix: Fix): fix is AvailableFix {
  return 'edits' in fix && !fix.caveat;
}

/** "Cannot pass `o` as a pointer: …", with no full stop. */
export function refusalText({ title, disabled }: DisabledFix): string {
  return `Cannot ${title.charAt(0).toLowerCase()}${title.slice(1)}: ${disabled}`;
}
