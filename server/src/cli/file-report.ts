// What a command learns of one file, as plain data: it crosses threads, and keeps no analysis alive.
import type * as Sarif from 'sarif';
import type { Input } from '../base/inputs';
import type { VariableDescription } from '../explain/variables';
import type { GoSettings } from '../host/find-go';
import type { Revision } from '../host/git';
import type { Severity } from '../rules/finding';
import type { Identity } from '../service/identity';
import type { Policy } from '../service/policy';
import type { Trail } from './cache/observations';
import type { Outline } from './cache/outline';
import type { Location } from './locations';

export interface Job {
  readonly settings: GoSettings;
  /** The files are read as they were then. */
  readonly revision?: Revision;
  readonly task: CheckTask | { readonly command: 'explain' };
}

export interface CheckTask {
  readonly command: 'check';
  readonly hints: boolean;
  /** The format to describe each finding's fixes in. Working them out can cost more than the check. */
  readonly fixes: 'json' | 'sarif' | undefined;
  /** The paths that the user gave. A generated file is checked only if it is one of them. */
  readonly named: ReadonlySet<string>;
  readonly baseline: Policy['baseline'];
  /** With a cache: for each file that it has the outline of, the indexes of the declarations without findings. */
  readonly clean: ReadonlyMap<string, ReadonlySet<number>> | undefined;
}

export interface FileReport {
  readonly findings?: readonly ReportedFinding[];
  readonly variables?: readonly VariableRecord[];
  readonly hasSyntaxErrors?: boolean;
  /** Remarks for standard error. */
  readonly notes?: readonly string[];
  /** Things that could not be done. */
  readonly complaints?: readonly string[];
  /** For the cache: the declarations that turned out to have no findings, and what each one's check read. */
  readonly clean?: readonly CleanDeclaration[];
  /** For the cache, unless it has it. */
  readonly outline?: Outline;
  /** For the cache: that of all work since the last report. */
  readonly trail?: Trail;
}

export type CleanDeclaration = readonly [index: number, read: Input];

export interface ReportedFinding {
  readonly record: FindingRecord;
  readonly identity: Identity;
  /** The source line, and a line that marks the finding in it. */
  readonly excerpt: { readonly code: string; readonly marks: string };
  /** Only when asked for, since it needs the fixes. */
  readonly sarif: Sarif.Result | undefined;
}

export interface FindingRecord extends Location {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly (Location & { readonly message: string })[];
  readonly fixes: readonly FixRecord[] | undefined;
}

export interface FixRecord {
  readonly title: string;
  /** It is the one that `--fix` applies. */
  readonly preferred: boolean;
  readonly edits: readonly EditRecord[];
  /** Why it cannot be made. It then has no edits. */
  readonly disabled?: string;
}

/** The text from the location up to the end gives way to `text`. */
export interface EditRecord extends Location {
  readonly endLine: number;
  readonly endColumn: number;
  readonly text: string;
}

export interface VariableRecord extends Location, Omit<VariableDescription, 'ident' | 'size'> {
  readonly size: number | null;
}
