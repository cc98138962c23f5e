// "Find Changes". The request has a document, a position, and perhaps a `workDoneToken`.

export const changesMethod = 'pointee/changes';
/** The client runs this one: at the cursor, or for a hover's link with a URI and a range. */
export const findChangesCommand = 'pointee.findChanges';

interface Position {
  readonly line: number;
  readonly character: number;
}

export interface ChangeSite {
  readonly uri: string;
  readonly range: { readonly start: Position; readonly end: Position };
  /** It changes the subject, hands it out, or gives it its first value in a literal. */
  readonly group: 'change' | 'handover' | 'literal';
  readonly how: string;
  readonly certain: boolean;
  /** The text of its line. */
  readonly code: string;
}

export interface ChangeList {
  readonly name: string;
  readonly sites: readonly ChangeSite[];
  /** Sentences on why the list may lack something. */
  readonly gaps: readonly string[];
}

export type ChangesAnswer = ChangeList | { readonly problem: string };
