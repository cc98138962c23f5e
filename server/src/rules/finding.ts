import type { Fix } from '../edit/fix';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';

export type Severity = 'warning' | 'hint';

/** Findings are cached per function, so they hold syntax nodes, and messages name no line numbers. */
export interface Finding {
  readonly rule: string;
  readonly severity: Severity;
  readonly file: SourceFile;
  readonly node: Span;
  /** The user's code stands in backticks. */
  readonly message: string;
  readonly related: readonly Related[];
  /** Worked out when asked for, since a fix may search the whole module. The first is preferred, unless it has a caveat. */
  fixes(): Fix[];
}

/** The other half of the story. */
export interface Related {
  readonly file: SourceFile;
  readonly node: Span;
  readonly message: string;
}
