import type { Steps } from '../base/steps';
import type { IrFunction } from '../ir/ir';
import type { Sentence, Snapshot, SourcePosition } from '../protocol/snapshot';
import type { AssumptionSite } from './machine/assumptions';
import type { Machine } from './machine/machine';
import type { Sighting, SourceSpan } from './machine/watch';

/** One path through a function. */
export interface Trace {
  readonly name: string;
  readonly end: 'returned' | 'panicked' | 'blocked' | 'limit';
  /** Why it ended so. One that returned has none, unless it is a test that did not pass. */
  readonly reason: Sentence | undefined;
  /** No assumption was made, nothing unknown was printed, and nothing was found that does not compile. */
  readonly exact: boolean;
  /** Some of its inputs were invented. */
  readonly isExample: boolean;
  /** Why it is not exact. */
  readonly doubt: Sentence | undefined;
  /** Every reason beside the assumptions, by step. Finding them may take further runs. */
  readonly doubts: readonly Doubt[];
  /** The same, for whoever must be able to pause. After it, `doubts` costs nothing. */
  findDoubts(): Steps<readonly Doubt[]>;
  /** Those that are quick to find, for a first picture. */
  doubtsAtHand(): { doubts: readonly Doubt[]; areAll: boolean };
  readonly output: string;
  readonly assumptions: readonly Assumption[];
  /** The traced function's receiver and parameters. */
  readonly params: readonly ParamChoice[];
  /** At least 1: step 0 is the entry, with the parameters set. */
  readonly stepCount: number;
  step(index: number): TraceStep;
  /** One sentence on what the step did. */
  describe(index: number): Sentence;
  /** Memory after the step. `unfolded` holds the ids of cells that the user asked to see more of. */
  snapshot(index: number, unfolded?: readonly string[]): Snapshot;
  /** The first step after `index` that writes the cell or a part of it. */
  nextChange(cellId: string, index: number): number | undefined;
  /** Takes the same path again, and notes the value of each expression that starts in one of the spans. */
  watch(spans: readonly SourceSpan[]): Steps<{ machine: Machine; sightings: readonly Sighting[] }>;
}

export interface TraceStep extends SourcePosition {
  /** The last line of the statement, or of the header of one that has a body. */
  endLine: number;
  function: string;
  /** As the picture names the call: the function, or the subtest that it is the body of. */
  title: string;
  goroutine: number;
  /** How many calls deep it is in its goroutine, from 0. */
  depth: number;
  /** How much of `output` has been printed after it. */
  outputLength: number;
  panics: boolean;
}

/** A condition that the trace could not decide. */
export interface Assumption extends SourcePosition {
  /** Names it in `TraceOptions.flipped`. It survives edits that only move the line. */
  id: string;
  site: AssumptionSite;
  step: number;
  text: Sentence;
  flipped: boolean;
}

/** Why the trace may not be what Go does. Its position is that of its first step. */
export interface Doubt extends SourcePosition {
  readonly step: number;
  /** Each step at which it arises. */
  readonly steps: readonly number[];
  readonly text: Sentence;
  /** The step's own sentence or picture says as much. */
  readonly isEvident: boolean;
}

export interface ParamChoice {
  name: string;
  type: string;
  /** The other parameters that it could be the same pointer, slice, map or channel as. */
  mayAlias: string[];
  /** Why the value that the user gave was not used. */
  problem?: string;
  /** A short text of the value that was invented for it. */
  example?: string;
}

export interface TraceOptions {
  /** Each is an assumption's id, or the `siteId` of its site. */
  flipped?: readonly string[];
  /** By parameter name: a Go literal, `nil`, or the name of another parameter to alias. */
  values?: Readonly<Record<string, string>>;
  /** Invent a small value for each input that `values` does not give. Such a trace is never exact. */
  example?: boolean;
  /** Takes the place of `values` and `example`. */
  from?: Approach;
}

/** One call of the traced function, and the caller to run until it begins. */
export interface Approach {
  readonly caller: IrFunction;
  /** The names by which the caller may reach the function. */
  readonly names: ReadonlySet<string>;
  /** The subtest and the count, as in `/empty#2`. With neither, it is the first call. */
  readonly visit: string;
}
