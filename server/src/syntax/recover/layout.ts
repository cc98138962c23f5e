/** Finds the extent of statements and blocks in broken code: by brackets where they match, else by indentation. */
import type { Span } from '../ast';
import { Lexer } from '../lexer';

/** Braces around statements or clauses. */
export interface Braces extends Span {
  /** Otherwise the span ends with the last token inside. */
  readonly closed: boolean;
}

const headerKeywords = new Set(['if', 'for', 'switch', 'select']);

export function startsHeader(kind: string): boolean {
  return headerKeywords.has(kind);
}

export function interiorOf({ start, end, closed }: Braces): Span {
  return { start: start + 1, end: closed ? end - 1 : end };
}

/**
 * The end of the statement at `start`. With `byLines` it also ends before a line that is indented no
 * further, which is where a half-typed `x :=` or `p.` was meant to end.
 */
export function statementEnd(text: string, start: number, limit: number, byLines: boolean): number {
  const indentation = indentationAt(text, start);
  const lexer = new Lexer(text, start, limit);
  const hasHeader = startsHeader(lexer.kind);
  for (;;) {
    if (!lexer.skip() && !skipIndented(lexer, indentation)) break;
    if (lexer.at('end') || (byLines && startsOuterLine(lexer, indentation))) break;
    const isHeaderSemicolon = hasHeader && lexer.end > lexer.start && !endsBody(lexer);
    if (lexer.at(';') && !isHeaderSemicolon) break;
  }
  return lexer.previousEnd;
}

/** The end of what starts at `start` and goes on in lines that are indented further, or that start with a bracket. */
export function indentedEnd(text: string, start: number): number {
  const indentation = indentationAt(text, start);
  const lexer = new Lexer(text, start);
  do lexer.next();
  while (!lexer.at('end') && (lexer.atCloser() || lexer.at('{') || !startsOuterLine(lexer, indentation)));
  return lexer.previousEnd;
}

/** At a semicolon: in `if x := []int{}; ok {` and `for ; ; {` a body is still to come. */
function endsBody(lexer: Lexer): boolean {
  if (lexer.previousKind !== '}') return false;
  const ahead = new Lexer(lexer.text, lexer.end, lexer.limit);
  if (startsHeader(ahead.kind) || ahead.at('{')) return true;
  while (!ahead.at('{')) {
    const atLineEnd = ahead.start === ahead.end;
    if (atLineEnd || !ahead.skip()) return true;
  }
  return false;
}

/** Skips what an unmatched bracket holds. Returns whether a bracket at the outer indentation closed it. */
function skipIndented(lexer: Lexer, indentation: number): boolean {
  lexer.next();
  while (!lexer.at('end') && !startsOuterLine(lexer, indentation)) lexer.next();
  if (!lexer.atCloser()) return false;
  lexer.next();
  return true;
}

function startsOuterLine(lexer: Lexer, indentation: number): boolean {
  const { text, start, previousEnd } = lexer;
  if (lexer.at(';') || !text.slice(previousEnd, start).includes('\n')) return false;
  const own = indentationAt(text, start);
  // A switch has its clauses at its own indentation, and a label stands one step further out.
  const isInside = (own === indentation && (lexer.at('case') || lexer.at('default'))) || isLabel(lexer);
  return own <= indentation && !(isInside && lexer.previousKind !== '.');
}

function isLabel(lexer: Lexer): boolean {
  return lexer.at('name') && new Lexer(lexer.text, lexer.end, lexer.limit).at(':');
}

const leadingSpace = /[^\S\r\n]*/y;

export function indentationAt(text: string, offset: number): number {
  leadingSpace.lastIndex = text.lastIndexOf('\n', offset - 1) + 1;
  return leadingSpace.exec(text)?.[0].length ?? 0;
}

export function startsLine(text: string, offset: number): boolean {
  return offset === text.lastIndexOf('\n', offset) + 1 + indentationAt(text, offset);
}

/** The outermost blocks in a statement: its own, and those of its function literals. */
export function blocksIn(text: string, statement: Span): Braces[] {
  const blocks: Braces[] = [];
  let lexer = new Lexer(text, statement.start, statement.end);
  const hasBody = startsHeader(lexer.kind) || lexer.at('{');
  while (!lexer.at('end')) {
    const isLiteral = lexer.at('func') && lexer.previousKind !== ']' && skipSignature(lexer);
    const braces =
      lexer.at('{') && (isLiteral || hasBody) ? bracesAt(text, lexer.start, statement.end) : undefined;
    const after = braces && new Lexer(text, braces.end, statement.end);
    if (after && (isLiteral || after.at('end') || after.at('else'))) {
      blocks.push(braces);
      lexer = after;
    } else {
      lexer.next();
    }
  }
  return blocks;
}

/** Returns whether it stopped at the brace of a body. */
function skipSignature(lexer: Lexer): boolean {
  while (!lexer.at('end') && !lexer.atCloser() && !lexer.at(',') && !lexer.at(';') && !lexer.at('=')) {
    if (opensBody(lexer)) return true;
    if (!lexer.skip()) break;
  }
  return false;
}

/** In a signature: at a brace that is no type's. */
export function opensBody(lexer: Lexer): boolean {
  return lexer.at('{') && lexer.previousKind !== 'struct' && lexer.previousKind !== 'interface';
}

/** Also for the parentheses of a group of specs. */
export function bracesAt(text: string, start: number, limit: number): Braces {
  const lexer = new Lexer(text, start, limit);
  const closed = lexer.skip() || skipIndented(lexer, indentationAt(text, start));
  return { start, end: lexer.previousEnd, closed };
}
