/** Splits a file into its top-level declarations without parsing them. */
import type { Span } from './ast';
import { keywords, Lexer } from './lexer';
import type { Declaration } from './source';

export interface Outline extends Span {
  readonly keyword: Declaration['keyword'];
  names: string[];
  receiverName: string | undefined;
  /** The end of a function's signature; `end` for anything else. */
  headerEnd: number;
  /** The offset of the brace that opens a function's body. */
  bodyStart: number | undefined;
  balanced: boolean;
}

/** A broken declaration can cost a scan of the rest of the file. Past this many, trust the first column. */
const CAREFUL_RECOVERIES = 16;

export interface Scan {
  readonly outlines: Outline[];
  /** Nothing had to be recovered from, so no declaration was placed by looking at later ones. */
  readonly regular: boolean;
}

export function scanOutlines(text: string, from: number): Scan {
  const outlines: Outline[] = [];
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
    if (kind === 'end') return { outlines, regular: recoveries === 0 };
    recoveries++;
    offset = careful ? nextDeclarationStart(text, start) : nextKeywordLine(text, start);
    if (isDeclarationKeyword(kind)) outlines.push(readFenced(new Lexer(text, start, offset), kind));
  }
}

/** The next declaration, if it is plain where it ends. */
export function soundDeclarationAfter(text: string, offset: number): Outline | undefined {
  const lexer = tokenAfter(text, offset);
  const outline = isDeclarationKeyword(lexer.kind) ? readDeclaration(lexer, lexer.kind) : undefined;
  return outline?.balanced && !closesEarly(lexer, outline) ? outline : undefined;
}

function tokenAfter(text: string, offset: number): Lexer {
  const lexer = new Lexer(text, offset);
  while (lexer.at(';')) lexer.next();
  return lexer;
}

function isDeclarationKeyword(kind: string): kind is Outline['keyword'] {
  return kind === 'func' || kind === 'var' || kind === 'const' || kind === 'type';
}

/** A surplus `}` inside a body seems to end it, and leaves the remaining statements at the top level. */
function closesEarly(lexer: Lexer, outline: Outline): boolean {
  if (outline.bodyStart === undefined || lexer.text.charAt(outline.end - 2) === '\n') return false;
  while (lexer.at(';')) lexer.next();
  const indented = !lexer.atLineStart() || lexer.at('}');
  return indented && !lexer.at('end') && !isDeclarationKeyword(lexer.kind);
}

/** Reads a declaration that owns everything up to the lexer's limit. */
function readFenced(lexer: Lexer, keyword: Outline['keyword']): Outline {
  const outline = readDeclaration(lexer, keyword);
  while (!lexer.at('end')) lexer.next();
  if (lexer.previousEnd > outline.end) outline.balanced = false;
  outline.end = lexer.previousEnd;
  if (outline.bodyStart === undefined) outline.headerEnd = outline.end;
  return outline;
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

function readDeclaration(lexer: Lexer, keyword: Outline['keyword']): Outline {
  const outline: Outline = {
    start: lexer.start,
    end: lexer.end,
    keyword,
    names: [],
    receiverName: undefined,
    headerEnd: lexer.end,
    bodyStart: undefined,
    balanced: true,
  };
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
    if (lexer.at('{') && lexer.previousKind !== 'struct' && lexer.previousKind !== 'interface') {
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

const namedFunction = /func (?:\([^()\n]*\) )?([\p{L}_][\p{L}\d_]*)[([]/uy;

/** After a half-typed `var x =`, the next line's `func` is no function literal. */
function startsDeclaration(lexer: Lexer): boolean {
  if (!lexer.atLineStart()) return false;
  if (!lexer.at('func')) return true;
  namedFunction.lastIndex = lexer.start;
  const name = namedFunction.exec(lexer.text)?.[1];
  return name !== undefined && !keywords.has(name);
}
