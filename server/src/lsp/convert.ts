import type { Position, Range } from 'vscode-languageserver/node';
import type { Span } from '../syntax/ast';
import type { LineIndex, SourceFile } from '../syntax/source';

export function rangeOf({ editorLines }: SourceFile, span: Span): Range {
  return { start: positionOf(editorLines, span.start), end: positionOf(editorLines, span.end) };
}

export function spanOf(file: SourceFile, range: Range): Span {
  return { start: offsetOf(file, range.start), end: offsetOf(file, range.end) };
}

/** A position past the end of its line or of the file stands for that end, as the protocol says. */
export function offsetOf({ editorLines: lines, text }: SourceFile, position: Position): number {
  const line = position.line + 1;
  if (line > lines.count) return text.length;
  return Math.min(lines.startOf(line) + position.character, lines.endOf(line));
}

export function positionOf(lines: LineIndex, offset: number): Position {
  const line = lines.lineOf(offset);
  return { line: line - 1, character: offset - lines.startOf(line) };
}
