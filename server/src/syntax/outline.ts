/** Splits a file into its top-level declarations without parsing them. */
import type { Span } from './ast';
import { bracketEnd, lineEnd } from './characters';
import { Lexer } from './lexer';
import { indentationAt, indentedEnd, opensBody, startsLine } from './recover/layout';
import { isNamedFunctionAt, MixedText } from './recover/mixed';
import type { Declaration } from './source';

export interface Outline extends Span {
  readonly keyword: Declaration['keyword'];
  names: string[];
  receiverName: string | undefined;
  /** The end of a function's signature; `end` for anything else. */
  headerEnd: number;
  /** The offset of the brace that opens a function's body or, if that is missing, of the space before the body. */
  bodyStart: number | undefined;
  balanced: boolean;
}

/** A broken declaration can cost a scan of the rest of the file. Past this many, trust the first column. */
const CAREFUL_RECOVERIES = 16;

export interface Scan {
  readonly outlines: Outline[];
  /** Nothing had to be recovered from, so no declaration was placed by looking at later ones. */
  readonly regular: boolean;
  /** Something stands between the declarations. */
  readonly hasStrayText: boolean;
}

/** In a fragment statements may follow a broken declaration, so there its indentation says where it ends. */
export function scanOutlines(text: string, from: number, isFragment: boolean): Scan {
  const outlines: Outline[] = [];
  let mixed: MixedText | undefined;
  let recoveries = 0;
  let offset = from;
  for (;;) {
    const careful = recoveries < CAREFUL_RECOVERIES;
    const sound = careful ? soundDeclarationAfter(text, offset) : undefined;
    if (sound) {
      outlines.push(sound);
      offset = sound.end;
      continue;
    }
    const { start, kind } = tokenAfter(text, offset);
    if (kind === 'end') {
      return { outlines, regular: recoveries === 0 && !mixed, hasStrayText: mixed !== undefined };
    }
    if (!isDeclarationKeyword(kind) || isLiteralAt(text, start)) {
      offset = (mixed ??= new MixedText(text)).nextDeclaration(start);
      continue;
    }
    recoveries++;
    if (isFragment) offset = Math.max(indentedEnd(text, start), firstBracesEnd(text, start));
    else offset = careful ? nextDeclarationStart(text, start) : nextKeywordLine(text, start);
    outlines.push(readFenced(new Lexer(text, start, offset), kind));
  }
}

/** The next declaration, if it is plain where it ends. */
export function soundDeclarationAfter(text: string, offset: number): Outline | undefined {
  const lexer = tokenAfter(text, offset);
  const outline = isDeclarationKeyword(lexer.kind) ? readDeclaration(lexer, lexer.kind) : undefined;
  return outline?.balanced && !goesOn(lexer, outline) ? outline : undefined;
}

/** A literal that is called, which is a statement. */
function isLiteralAt(text: string, start: number): boolean {
  const lexer = new Lexer(text, start);
  if (!lexer.accept('func') || !lexer.at('(')) return false;
  return readFunction(lexer, emptyOutline(lexer, 'func')) && lexer.at('(');
}

function tokenAfter(text: string, offset: number): Lexer {
  const lexer = new Lexer(text, offset);
  while (lexer.at(';')) lexer.next();
  return lexer;
}

function isDeclarationKeyword(kind: string): kind is Outline['keyword'] {
  return kind === 'func' || kind === 'var' || kind === 'const' || kind === 'type';
}

/** A missing `{`, or a surplus `}`, seems to end a function, and leaves its statements at the top level. */
function goesOn(lexer: Lexer, { keyword, start, end, bodyStart }: Outline): boolean {
  const { text } = lexer;
  if (keyword !== 'func') return false;
  if (lexer.at('(')) return true;
  if (bodyStart !== undefined && closesAtMargin(text, start, end)) return false;
  const isOnSameLine = !lexer.at(';');
  while (lexer.at(';')) lexer.next();
  if (lexer.at('end') || isDeclarationKeyword(lexer.kind)) return false;
  if (isOnSameLine || lexer.at(bodyStart === undefined ? '{' : '}')) return true;
  return indentationAt(text, lexer.start) > indentationAt(text, start);
}

/** Whether the last brace starts its line, no further in than the declaration does. */
function closesAtMargin(text: string, start: number, end: number): boolean {
  if (text.charAt(end - 2) === '\n') return true;
  return startsLine(text, end - 1) && indentationAt(text, end - 1) <= indentationAt(text, start);
}

/** Reads a declaration that owns everything up to the lexer's limit. */
function readFenced(lexer: Lexer, keyword: Outline['keyword']): Outline {
  const outline = readDeclaration(lexer, keyword);
  while (!lexer.at('end')) lexer.next();
  if (lexer.previousEnd > outline.end) outline.balanced = false;
  outline.end = lexer.previousEnd;
  if (outline.bodyStart === undefined) outline.headerEnd = outline.end;
  if (outline.bodyStart === undefined && keyword === 'func') findBody(lexer.text, outline);
  return outline;
}

/** After a header whose brackets do not match: the first brace that is no type's, or else the next line. */
function findBody(text: string, outline: Outline): void {
  const lexer = new Lexer(text, outline.start, outline.end);
  while (!lexer.at('end') && !opensBody(lexer)) {
    const endsLine = lexer.at(';') && lexer.start === lexer.end;
    if (!lexer.at('{') || !lexer.skip()) lexer.next();
    if (endsLine && !lexer.at(')')) break;
  }
  if (lexer.at('end')) return;
  outline.headerEnd = lexer.previousEnd;
  outline.bodyStart = lexer.at('{') ? lexer.start : lexer.start - 1;
}

/** For a body that has lost its indentation. `start` itself if the line opens no braces that close. */
function firstBracesEnd(text: string, start: number): number {
  const lexer = new Lexer(text, start, lineEnd(text, start, text.length));
  while (!lexer.at('end') && !opensBody(lexer)) lexer.next();
  return lexer.at('end') ? start : Math.max(start, bracketEnd(text, lexer.start, text.length));
}

const keywordLine = /\n(?:func|var|const|type)\b/g;

function nextKeywordLine(text: string, from: number): number {
  keywordLine.lastIndex = from;
  const match = keywordLine.exec(text);
  return match ? match.index + 1 : text.length;
}

/** The next keyword in the first column outside strings and comments, if those can be told from code. */
function nextDeclarationStart(text: string, from: number): number {
  let found: number | undefined;
  for (const lexer = new Lexer(text, from); !lexer.at('end'); lexer.next()) {
    // One stray backquote swaps code and strings from there on, and shows only at the last one.
    if (lexer.at('unclosed') && text.charAt(lexer.start) === '`') return nextKeywordLine(text, from);
    if (lexer.start > from && lexer.atLineStart() && isDeclarationKeyword(lexer.kind)) found ??= lexer.start;
  }
  return found ?? text.length;
}

function emptyOutline({ start, end }: Span, keyword: Outline['keyword']): Outline {
  return {
    start,
    end,
    keyword,
    names: [],
    receiverName: undefined,
    headerEnd: end,
    bodyStart: undefined,
    balanced: true,
  };
}

function readDeclaration(lexer: Lexer, keyword: Outline['keyword']): Outline {
  const outline = emptyOutline(lexer, keyword);
  lexer.next();
  if (keyword === 'func') outline.balanced = readFunction(lexer, outline);
  else if (lexer.accept('(')) outline.balanced = readGroup(lexer, outline);
  else outline.balanced = readSpec(lexer, outline);
  outline.end = lexer.previousEnd;
  if (outline.bodyStart === undefined) outline.headerEnd = outline.end;
  return outline;
}

/** This and the readers below return whether the brackets balance. */
function readFunction(lexer: Lexer, outline: Outline): boolean {
  if (lexer.at('(')) {
    const receiverStart = lexer.end;
    if (!lexer.skip()) return false;
    outline.receiverName = receiverTypeName(new Lexer(lexer.text, receiverStart, lexer.previousEnd));
  }
  if (lexer.at('name')) outline.names = [lexer.word()];
  while (!endsSpec(lexer)) {
    if (opensBody(lexer)) {
      outline.headerEnd = lexer.previousEnd;
      outline.bodyStart = lexer.start;
      return lexer.skip();
    }
    if (!lexer.skip()) return false;
  }
  return !lexer.atCloser();
}

/** The last name before any type parameters. */
function receiverTypeName(lexer: Lexer): string {
  let name = '';
  for (; !lexer.at('end') && !lexer.at('['); lexer.next()) {
    if (lexer.at('name')) name = lexer.word();
  }
  return name;
}

function readGroup(lexer: Lexer, outline: Outline): boolean {
  while (!lexer.accept(')')) {
    if (!readSpec(lexer, outline) && !lexer.at(')')) return false;
    if (!lexer.accept(';') && !lexer.at(')')) return false;
  }
  return true;
}

function readSpec(lexer: Lexer, outline: Outline): boolean {
  while (lexer.at('name')) {
    outline.names.push(lexer.word());
    lexer.next();
    if (outline.keyword === 'type' || !lexer.accept(',')) break;
  }
  while (!endsSpec(lexer)) {
    if (lexer.at('unclosed') || !lexer.skip()) return false;
  }
  return !lexer.atCloser();
}

function endsSpec(lexer: Lexer): boolean {
  if (lexer.at(';') || lexer.at('end') || lexer.atCloser()) return true;
  return isDeclarationKeyword(lexer.kind) && startsDeclaration(lexer);
}

/** After a half-typed `var x =`, the next line's `func` is no function literal. */
function startsDeclaration(lexer: Lexer): boolean {
  return lexer.atLineStart() && (!lexer.at('func') || isNamedFunctionAt(lexer.text, lexer.start));
}
