import type { Span } from '../syntax/ast';
import { commentsIn } from '../syntax/comments-in';
import type { SourceFile } from '../syntax/source';

/** The end of the line, if only comments follow the offset on it. Otherwise the offset. */
export function endOfTrailingComment({ text, lines }: SourceFile, offset: number): number {
  const lineEnd = lines.endOf(lines.lineOf(offset));
  const onlyComments = /^[\s;]*(\/\*((?!\*\/).)*\*\/\s*)*(\/\/.*)?$/.test(text.slice(offset, lineEnd));
  return onlyComments ? lineEnd : offset;
}

/** A line break, and the indentation of the line that the offset is on. */
export function newLineLike({ text, lines }: SourceFile, offset: number): string {
  const line = text.slice(lines.startOf(lines.lineOf(offset)), offset);
  return `\n${/^\s*/.exec(line)?.[0] ?? ''}`;
}

export function startsLine({ text, lines }: SourceFile, offset: number): boolean {
  return text.slice(lines.startOf(lines.lineOf(offset)), offset).trim() === '';
}

/** The comments within a span, for an edit that would otherwise drop them. Each is safe to put code after. */
export function commentsWithin(file: SourceFile, { start, end }: Span): string {
  const inside = commentsIn(file, { start, end });
  const texts = inside.map((comment) => file.text.slice(comment.start, comment.end));
  return texts.map((text) => text + (text.startsWith('//') ? '\n' : ' ')).join('');
}
