import type { Span } from './ast';
import { Lexer } from './lexer';
import type { SourceFile } from './source';

/** Where each stretch of text starts that is neither a comment, an import nor a declaration. */
export function strayTextIn({ text, packageName, imports, declarations }: SourceFile): number[] {
  const ownedByGo: Span[] = [...imports, ...declarations, { start: text.length, end: text.length }];
  const starts: number[] = [];
  let gapStart = packageName?.end ?? 0;
  for (const { start, end } of ownedByGo) {
    const lexer = new Lexer(text, gapStart, Math.max(gapStart, start));
    while (lexer.at(';')) lexer.next();
    if (!lexer.at('end')) starts.push(lexer.start);
    gapStart = end;
  }
  return starts;
}
