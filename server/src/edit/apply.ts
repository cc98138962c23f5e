import type { Span } from '../syntax/ast';

export interface Replacement extends Span {
  readonly text: string;
}

/** Applies the edits of one file. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly Replacement[]): string {
  return applyEditsWithin(text, { start: 0, end: text.length }, edits);
}

/** The edited text of a span that holds all the edits. */
export function applyEditsWithin(text: string, span: Span, edits: readonly Replacement[]): string {
  let result = '';
  let position = span.start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < position) throw new Error(`Edits overlap at offset ${edit.start}.`);
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position, span.end);
}
