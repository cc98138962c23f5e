import type { Ident, Span } from './ast';
import {
  BACKQUOTE,
  bracketEnd,
  commentEnd,
  DOUBLE_QUOTE,
  isDigit,
  isNameCharacter,
  isSpace,
  lineEnd,
  nameEnd,
  NEWLINE,
  quotedEnd,
  SINGLE_QUOTE,
  SLASH,
  STAR,
  UNCLOSED,
} from './characters';
import { ELLIPSIS, straightened } from './typography';
import { wordAt } from './words';

export const keywords: ReadonlySet<string> = new Set(
  `break case chan const continue default defer else fallthrough for func go goto if import interface map
  package range return select struct switch type var`.split(/\s+/),
);

const keywordKinds = new Map([...keywords].map((keyword) => [keyword, interned(keyword)]));

/** By the code of their first character, the longest first. */
const longOperators = Array.from({ length: 128 }, (_, code) =>
  '<<= >>= &^= <- && || ++ -- << >> &^ := == != <= >= += -= *= /= %= &= |= ^='
    .split(' ')
    .filter((operator) => operator.charCodeAt(0) === code)
    .map(interned),
);

/** A line that ends with one of these ends its statement. */
const statementEnders = new Set(
  'name number string rune unclosed omitted break continue fallthrough return ++ -- ) ] }'.split(' '),
);

export const operandEnders = new Set('name number string rune ) ] }'.split(' '));

const DOT = 46;
const dots = /[.\u2026]+/y;
const typeAhead = /[^\S\n]*[^\s)\]},;/]/y;
const bracketAhead = /\s*\]/y;
const numberLiteral = /0[xX](?:[pP][-+]|[\w.])*|(?:[eE][-+]|[\w.])+/y;

/** Go's tokens, and what stands for them in pasted code: odd spaces, curly quotes, and dots for omitted code. */
export class Lexer implements Span {
  /**
   * A keyword or operator as written, `;` (with no width where a line's end implies it), `name`, `number`,
   * `string`, `rune`, `unclosed` (a literal or comment, cut at its line's end), `omitted` or `end`.
   */
  kind = ';';
  start: number;
  end: number;
  previousKind = ';';
  /** The end of the last written token before this one. */
  previousEnd: number;
  private lastName = '';
  private sawUnclosedComment = false;

  constructor(
    readonly text: string,
    from = 0,
    readonly limit = text.length,
    private readonly comments?: Span[],
  ) {
    this.start = this.end = this.previousEnd = from;
    this.next();
  }

  at(kind: string): boolean {
    return this.kind === kind;
  }

  atOpener(): boolean {
    return this.kind === '(' || this.kind === '{' || this.kind === '[';
  }

  atCloser(): boolean {
    return this.kind === ')' || this.kind === '}' || this.kind === ']';
  }

  atLineStart(): boolean {
    return this.start === 0 || this.text.charCodeAt(this.start - 1) === NEWLINE;
  }

  word(): string {
    return this.kind === 'name' ? this.lastName : this.text.slice(this.start, this.end);
  }

  /** Consumes the token if it is of this kind. */
  accept(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  acceptName(): Ident | undefined {
    if (this.kind !== 'name') return undefined;
    const ident: Ident = { kind: 'Ident', start: this.start, end: this.end, name: this.lastName };
    this.next();
    return ident;
  }

  /** Consumes the token, and after an opening bracket all up to its partner. Stays put if there is none. */
  skip(): boolean {
    if (this.atOpener()) {
      const end = bracketEnd(this.text, this.start, this.limit);
      if (end === UNCLOSED) return false;
      this.kind = this.text.charAt(end - 1);
      this.end = end;
    }
    this.next();
    return true;
  }

  next(): void {
    this.previousKind = this.kind;
    if (this.end > this.start) this.previousEnd = this.end;
    const start = this.skipSpace();
    if (start >= this.limit) this.set('end', this.limit, this.limit);
    else this.readToken(this.text.charCodeAt(start), start);
  }

  /** Stops at a line break, or a comment with one, that implies a semicolon. */
  private skipSpace(): number {
    const { text, limit } = this;
    let offset = this.end;
    while (offset < limit) {
      const code = text.charCodeAt(offset);
      if (code === NEWLINE && statementEnders.has(this.kind)) break;
      if (isSpace(code)) {
        offset++;
        continue;
      }
      const end = code === SLASH ? this.commentEnd(offset) : offset;
      if (end <= offset) break;
      if (statementEnders.has(this.kind) && text.slice(offset, end).includes('\n')) break;
      this.comments?.push({ start: offset, end: text.charAt(end - 1) === '\r' ? end - 1 : end });
      offset = end;
    }
    return offset;
  }

  private readToken(code: number, start: number): void {
    const { text, limit } = this;
    if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(start + 1)))) {
      numberLiteral.lastIndex = start;
      numberLiteral.test(text);
      this.set('number', start, Math.min(numberLiteral.lastIndex, limit));
    } else if (isNameCharacter(code)) {
      const end = nameEnd(text, start, limit);
      this.lastName = wordAt(text, start, end);
      this.set(keywordKinds.get(this.lastName) ?? 'name', start, end);
    } else if (isQuote(straightened(code))) {
      const end = quotedEnd(text, start, limit);
      if (end === UNCLOSED) this.set('unclosed', start, lineEnd(text, start, limit));
      else this.set(straightened(code) === SINGLE_QUOTE ? 'rune' : 'string', start, end);
    } else if (code === NEWLINE) {
      this.set(';', start, start);
    } else if (code === SLASH && text.charCodeAt(start + 1) === STAR) {
      if (this.commentEnd(start) !== UNCLOSED) this.set(';', start, start);
      else this.set('unclosed', start, lineEnd(text, start, limit));
    } else if (code === ELLIPSIS || (code === DOT && text.charCodeAt(start + 1) === DOT)) {
      this.readDots(start);
    } else {
      const operator = this.operatorAt(code, start);
      this.set(operator, start, start + operator.length);
    }
  }

  private readDots(start: number): void {
    const end = Math.min(endOfMatch(dots, this.text, start) ?? start + 1, this.limit);
    const written = this.text.slice(start, end);
    const isOperator = (written === '...' || written === '…') && this.takesDots(end);
    this.set(isOperator ? '...' : 'omitted', start, end);
  }

  /** Go has `...` after an argument or a parameter's name, before a parameter's type, and in `[...]`. */
  private takesDots(end: number): boolean {
    const { previousKind, text } = this;
    if (previousKind === '[') return endOfMatch(bracketAhead, text, end) !== undefined;
    if (previousKind === '(' || previousKind === ',') return endOfMatch(typeAhead, text, end) !== undefined;
    return operandEnders.has(previousKind);
  }

  /** Once one block comment has no end, none after it has, and each search would cost the rest of the text. */
  private commentEnd(start: number): number {
    if (this.sawUnclosedComment && this.text.charCodeAt(start + 1) === STAR) return UNCLOSED;
    const end = commentEnd(this.text, start, this.limit);
    this.sawUnclosedComment ||= end === UNCLOSED;
    return end;
  }

  private operatorAt(code: number, start: number): string {
    const { text, limit } = this;
    const next = text.charCodeAt(start + 1);
    if (next > 32 && !isNameCharacter(next)) {
      for (const operator of longOperators[code] ?? []) {
        if (start + operator.length <= limit && text.startsWith(operator, start)) return operator;
      }
    }
    return text.charAt(start);
  }

  private set(kind: string, start: number, end: number): void {
    this.kind = kind;
    this.start = start;
    this.end = end;
  }
}

export function scanComments(text: string): Span[] {
  const comments: Span[] = [];
  const lexer = new Lexer(text, 0, text.length, comments);
  while (!lexer.at('end')) lexer.next();
  return comments;
}

function isQuote(code: number): boolean {
  return code === DOUBLE_QUOTE || code === BACKQUOTE || code === SINGLE_QUOTE;
}

function endOfMatch(sticky: RegExp, text: string, offset: number): number | undefined {
  sticky.lastIndex = offset;
  return sticky.test(text) ? sticky.lastIndex : undefined;
}

/** Property names are interned, which lets `===` compare addresses instead of characters. */
function interned(word: string): string {
  return Object.keys({ [word]: true })[0] ?? word;
}
