/** The source that goes into an exported page. */
import { clip } from '../diagram/escape';
import type { ListedLine, Listing, Token, TokenKind } from '../protocol/recording';
import type { Span } from '../syntax/ast';
import { keywords, Lexer } from '../syntax/lexer';
import type { SourceFile } from '../syntax/source';
import { declarationAt } from '../syntax/walk';
import type { TraceStep } from '../trace/trace';

const mostLinesOfWholeFile = 300;
/** In a very long function, lines further than this from every step are left out. */
const reach = 150;
const longestLine = 400;

interface Coloured extends Span {
  kind: TokenKind;
}

/** A short file is listed whole, and of a long one the declarations that the steps are in. */
export function listingOf(file: SourceFile, steps: readonly TraceStep[]): Listing {
  const { lines } = file;
  const lineCount = lines.lineOf(Math.max(0, file.text.length - 1));
  const numbers = lineCount <= mostLinesOfWholeFile ? range(1, lineCount) : linesAround(file, steps);
  const spans = colouredSpans(file.text);
  let first = 0;
  const listed = (number: number): ListedLine => {
    const start = lines.startOf(number);
    while ((spans[first]?.end ?? Infinity) <= start) first++;
    const text = clip(file.text.slice(start, lines.endOf(number)), longestLine);
    return { number, tokens: tokensOf(text, start, spans.slice(first, first + longestLine)) };
  };
  return { path: file.path, lineCount, lines: numbers.map(listed) };
}

function linesAround(file: SourceFile, steps: readonly TraceStep[]): number[] {
  const { lines } = file;
  const numbers = new Set<number>();
  for (const { line, character } of new Map(steps.map((step) => [step.line, step])).values()) {
    const declaration = declarationAt(file, lines.startOf(line) + character);
    const first = declaration ? lines.lineOf(declaration.start) : line;
    const last = declaration ? lines.lineOf(declaration.end - 1) : line;
    for (const number of range(Math.max(first, line - reach), Math.min(last, line + reach))) {
      numbers.add(number);
    }
  }
  return [...numbers].sort((a, b) => a - b);
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_unused, index) => first + index);
}

function colouredSpans(text: string): Coloured[] {
  const comments: Span[] = [];
  const spans: Coloured[] = [];
  for (const lexer = new Lexer(text, 0, text.length, comments); !lexer.at('end'); lexer.next()) {
    const kind = colourOf(lexer.kind);
    if (kind) spans.push({ kind, start: lexer.start, end: lexer.end });
  }
  for (const { start, end } of comments) spans.push({ kind: 'comment', start, end });
  return spans.sort((a, b) => a.start - b.start);
}

function colourOf(token: string): TokenKind | undefined {
  if (token === 'string' || token === 'rune') return 'string';
  if (token === 'number') return 'number';
  return keywords.has(token) ? 'keyword' : undefined;
}

/** `line` starts at `offset` in its file. A comment or a raw string may start before it and end after it. */
function tokensOf(line: string, offset: number, spans: readonly Coloured[]): Token[] {
  const tokens: Token[] = [];
  let done = 0;
  for (const { kind, start, end } of spans) {
    const from = Math.max(done, start - offset);
    if (from >= line.length) break;
    if (from > done) tokens.push(line.slice(done, from));
    done = Math.max(from, end - offset);
    tokens.push([kind, line.slice(from, done)]);
  }
  if (done < line.length) tokens.push(line.slice(done));
  return tokens;
}
