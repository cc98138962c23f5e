/** What an exported page holds of a trace. Each `path` in it is a file's name, and says nothing of its folder. */
import type { View } from './memory';
import type { Sentence } from './snapshot';

/** The id of the element that has the packed recording as its text. */
export const recordingId = 'recording';

export interface Recording {
  /** Where the inputs come from, and what the user gave for them. Empty if there are none. */
  inputs: Sentence;
  /** In order. A long trace has gaps, but its first and last steps are always here. */
  steps: RecordedStep[];
  /** The step that the page opens at. */
  opening: number;
  listings: Listing[];
  /** By cell id, the steps that write the cell. */
  changes: Record<string, number[]>;
}

export interface RecordedStep {
  /** Its `output` is only what has been printed since the step before it in the recording. */
  view: View;
  function: string;
  goroutine: number;
}

export interface Listing {
  path: string;
  lineCount: number;
  /** In order. Of a long file, only the code that the steps are in. */
  lines: ListedLine[];
}

export interface ListedLine {
  number: number;
  tokens: Token[];
}

export type TokenKind = 'keyword' | 'string' | 'number' | 'comment';
export type Token = string | [kind: TokenKind, text: string];
