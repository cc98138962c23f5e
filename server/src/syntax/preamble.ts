import type { Ident, Span } from './ast';
import { Lexer } from './lexer';
import type { ImportGroup, ImportSpec } from './source';

/** What stands before a file's first declaration. */
export interface Preamble {
  readonly packageName: Ident | undefined;
  readonly packageClause: Span | undefined;
  readonly imports: ImportGroup[];
  /** Where the first thing starts that is neither of those. */
  readonly end: number;
}

const declarationKeywords = new Set(['func', 'var', 'const', 'type']);

export function scanPreamble(text: string): Preamble {
  const lexer = new Lexer(text);
  const imports: ImportGroup[] = [];
  let packageName: Ident | undefined;
  let packageClause: Span | undefined;
  let end: number | undefined;
  while (!endsPreamble(lexer)) {
    const { start } = lexer;
    if (lexer.at('import')) {
      imports.push(readImportGroup(lexer));
    } else if (!packageName && lexer.accept('package')) {
      packageName = lexer.acceptName();
      if (packageName) packageClause = { start, end: packageName.end };
      else end ??= start;
    } else {
      if (!lexer.at(';')) end ??= start;
      lexer.next();
    }
  }
  end ??= lexer.start;
  // A fragment may have its imports anywhere.
  while (!packageName && !lexer.at('end')) {
    if (lexer.at('import')) imports.push(readImportGroup(lexer));
    else lexer.next();
  }
  return { packageName, packageClause, imports, end };
}

function endsPreamble(lexer: Lexer): boolean {
  return lexer.at('end') || declarationKeywords.has(lexer.kind);
}

function readImportGroup(lexer: Lexer): ImportGroup {
  const start = lexer.start;
  lexer.next();
  const parenthesized = lexer.accept('(');
  const specs: ImportSpec[] = [];
  const closer = parenthesized ? ')' : ';';
  while (!lexer.at(closer) && !lexer.at('import') && !endsPreamble(lexer)) {
    const spec = readImportSpec(lexer);
    if (spec) specs.push(spec);
  }
  lexer.accept(')');
  return { start, end: lexer.previousEnd, parenthesized, specs };
}

/** Always consumes a token. */
function readImportSpec(lexer: Lexer): ImportSpec | undefined {
  const { start, end } = lexer;
  const name: Ident | undefined = lexer.accept('.')
    ? { kind: 'Ident', start, end, name: '.' }
    : lexer.acceptName();
  if (!lexer.at('string')) {
    if (!name) lexer.next();
    return undefined;
  }
  const spec = { start, end: lexer.end, name, path: unquotePath(lexer.word()) };
  lexer.next();
  return spec;
}

/** An import path holds only plain ASCII, so numeric escapes are the only ones that can be valid. */
function unquotePath(literal: string): string {
  const path = literal.slice(1, -1);
  if (literal.startsWith('`')) return path;
  return path.replace(
    /\\(?:(?:x|u00|U000000)([\da-fA-F]{2})|([0-7]{3}))/g,
    (_escape, hex: string | undefined, octal: string) =>
      String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal, 8)),
  );
}
