import { countWhile } from '../base/search';
import type { Span } from './ast';
import type { SourceFile } from './source';

/** Those that lie wholly within the span. */
export function commentsIn(file: SourceFile, { start, end }: Span): readonly Span[] {
  const comments = file.comments();
  const first = countWhile(comments, (comment) => comment.start < start);
  const afterLast = countWhile(comments, (comment) => comment.end <= end);
  return comments.slice(first, afterLast);
}
