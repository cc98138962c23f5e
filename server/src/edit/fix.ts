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
  /** Set if the fix keeps to a few lines of a long declaration. */
  readonly reach?: Reach;
}

export interface Reach {
  /** Those whose layout the edit can bear on. */
  readonly lines: Span;
  /** The variables that it declares, or declares otherwise. */
  readonly declared: readonly NameAt[];
}

/** A name, and a part of the code in which it has one meaning. */
export interface NameAt {
  readonly file: SourceFile;
  readonly name: string;
  readonly span: Span;
}

/** Whether it may be applied without the user's having seen it. */
export function isSafe(fix: Fix): fix is AvailableFix {
  return 'edits' in fix && !fix.caveat;
}

/** "Cannot pass `o` as a pointer: …", with no full stop. */
export function refusalText({ title, disabled }: DisabledFix): string {
  return `Cannot ${title.charAt(0).toLowerCase()}${title.slice(1)}: ${disabled}`;
}
