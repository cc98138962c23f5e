/** Parses pieces of a file. Each function returns undefined if its piece has a syntax error. */
import type { Block, FuncDecl, Span, Stmt } from '../ast';
import { shift } from '../walk';
import { parseFuncDecl } from './declarations';
import { Parser, syntaxError } from './parser';
import { parseBlock, parseStatements } from './statements';

export function blockAt(text: string, span: Span): Block | undefined {
  return parseWhole(text, span, parseBlock);
}

export function headerAt(text: string, span: Span): FuncDecl | undefined {
  return parseWhole(text, span, parseFuncDecl);
}

export function statementsAt(text: string, span: Span): Stmt[] | undefined {
  return parseWhole(text, span, parseStatements);
}

export function statementAt(text: string, span: Span): Stmt | undefined {
  const statements = statementsAt(text, span);
  return statements?.length === 1 ? statements[0] : undefined;
}

/** For code that is not the file's own text, but stands for that at `start`. */
export function parseStatement(code: string, start: number): Stmt | undefined {
  const statement = statementAt(code, { start: 0, end: code.length });
  shift(statement, start);
  return statement;
}

/** The same for a function's header. */
export function parseHeader(code: string, start: number): FuncDecl | undefined {
  const header = headerAt(code, { start: 0, end: code.length });
  shift(header, start);
  return header;
}

function parseWhole<Result>(text: string, span: Span, parse: (parser: Parser) => Result): Result | undefined {
  const parser = new Parser(text, span.start, span.end);
  try {
    const result = parse(parser);
    return parser.at('end') && !parser.typeGuard ? result : undefined;
  } catch (error) {
    if (error === syntaxError) return undefined;
    throw error;
  }
}
