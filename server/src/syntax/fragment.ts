/**
 * Parses pieces of a file with tree-sitter. Each function takes code and the offset where it stands, and
 * returns undefined if it has an error. What the grammar rejects although Go allows it is tried again, respelled.
 */
import type { Block, FuncDecl, Span, Stmt } from './ast';
import { toFuncDecl } from './convert/declarations';
import { toBlock } from './convert/statements';
import { Lexer } from './lexer';
import { child, parseTree, type TreeNode } from './parser';
import { parseRespelled } from './respell';

export function parseBlock(code: string, start: number): Block | undefined {
  const node = parseOne(code, start);
  return node?.type === 'block' ? toBlock(node) : undefined;
}

export function parseStatement(code: string, start: number): Stmt | undefined {
  const statements = parseBlock(`{${code}\n}`, start - 1)?.statements;
  return statements?.length === 1 ? statements[0] : undefined;
}

export function parseHeader(code: string, start: number): FuncDecl | undefined {
  return parsePlainHeader(code, start) ?? parseGenericMethod(code, start);
}

function parsePlainHeader(code: string, start: number): FuncDecl | undefined {
  const node = parseOne(code, start);
  const isHeader = node?.type === 'function_declaration' || node?.type === 'method_declaration';
  return isHeader ? toFuncDecl(node) : undefined;
}

/** The grammar has no slot for a method's type parameters, so it sees once a function and once a method. */
function parseGenericMethod(code: string, start: number): FuncDecl | undefined {
  const lexer = new Lexer(code, 'func'.length);
  const receiverStart = lexer.start;
  if (!lexer.at('(') || !lexer.skip()) return undefined;
  const receiverEnd = lexer.previousEnd;
  const header = parsePlainHeader(overwrite(code, { start: receiverStart, end: receiverEnd }, ' '), start);
  const receiver = parsePlainHeader(`${code.slice(0, receiverEnd)}_()`, start)?.receiver;
  if (!header || !receiver || header.receiver) return undefined;
  header.receiver = receiver;
  return header;
}

/** Fills a span with one character, so that every offset stays valid. */
function overwrite(code: string, { start, end }: Span, filler: string): string {
  return code.slice(0, start) + filler.repeat(end - start) + code.slice(end);
}

function parseOne(code: string, start: number): TreeNode | undefined {
  // The grammar needs a final newline.
  const written = `${code}\n`;
  const root = parseTree(written, written, start) ?? parseRespelled(written, start);
  return root?.children.length === 1 ? child(root, 0) : undefined;
}
