/** Memory at one step, as plain data that can be drawn or sent to the panel. */

/** Lines count from 1, and characters, in UTF-16 code units, from 0. */
export interface SourcePosition {
  path: string;
  line: number;
  character: number;
}

/** Prose and the user's code, kept apart so that the code always stays text. */
export type Sentence = (string | { code: string })[];

export interface Snapshot {
  /** The goroutine that took the step is `running`. */
  goroutines: GoroutineView[];
  /** The package-level variables that the path has used so far. */
  globals: Cell[];
  /** Everything else that the variables reach, in the order in which it was made. */
  objects: ObjectView[];
}

export interface GoroutineView {
  id: number;
  state: 'running' | 'ready' | 'blocked';
  /** For one that is blocked, what follows "waits": `to send on ch`, `in wg.Wait`. */
  waits?: string;
  /** Outermost first. */
  frames: FrameView[];
  /** How many frames of a deep recursion are left out. */
  hiddenFrames: number;
}

export interface FrameView {
  id: string;
  name: string;
  position: SourcePosition;
  /** It took the step. That is the last frame, except in the body of a loop over a function. */
  active?: true;
  /** The `go` statement has run, and the call has not begun. */
  unstarted?: true;
  /** Its inputs were invented. */
  example?: true;
  /** The variables in scope, in order of declaration. */
  variables: Cell[];
}

export type Storage = 'stack' | 'heap' | 'static' | 'unknown';

export interface ObjectView {
  /** Its `label` is the name of the variable that it was, if that has gone out of scope, or empty. */
  cell: Cell;
  /** `line 15`, `made by append, line 17`, `the caller's`. */
  origin: string;
  /** This step cut the last way to it; the next snapshot leaves it out. */
  unreachable: boolean;
}

export interface Cell {
  /** The same at every step, and made of letters, digits and `_` only. */
  id: string;
  /** The variable's or field's name, the index, or the map key as Go would write it. */
  label: string;
  type: string;
  content: Content;
  /** For a variable or a whole object. */
  storage?: Storage;
  /** Where the variable is declared or the object is made. */
  source?: SourcePosition;
  /** This step wrote it. `before` is absent when the step made it. `pointedTo` is a reference's old target. */
  change?: { before?: string; copiedFrom?: string; pointedTo?: string };
  /** The value follows from an assumption. */
  assumed?: boolean;
}

/** `target`, `array`, `copiedFrom` and `pointedTo` hold ids of cells in the same snapshot. */
export type Content =
  /** A number, bool, quoted string, `nil` or a plain function's name. */
  | { kind: 'scalar'; text: string }
  | { kind: 'unknown' }
  /** A pointer, map, channel or closure. With `captured`, it is a closure's name for a variable outside it. */
  | { kind: 'pointer'; target: string; captured?: true }
  | SliceContent
  | { kind: 'interface'; value: Cell }
  | { kind: 'struct'; fields: Cell[]; hidden: number }
  /** `indices` says which elements are shown, in ascending order. */
  | { kind: 'array'; length: number | undefined; indices: number[]; elements: Cell[] }
  /** `partial` means that it may have entries that the path has not seen. */
  | { kind: 'map'; entries: Cell[]; hidden: number; partial: boolean }
  | { kind: 'channel'; buffer: Cell[]; hidden: number; capacity: number | undefined; closed: boolean }
  /** Each capture points at the variable that it shares; a method value holds its receiver. */
  | { kind: 'closure'; name: string; captures: Cell[] }
  /** Left out to keep the picture small. Unfolding its cell, or one with hidden parts, shows more. */
  | { kind: 'folded'; summary: string };

export interface SliceContent {
  kind: 'slice';
  array: string;
  offset: number;
  length: number | undefined;
  capacity: number | undefined;
  /** The capacity is the runtime's choice, after an append that grew the slice. */
  grown: boolean;
}
