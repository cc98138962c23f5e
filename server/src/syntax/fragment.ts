/** Parses one piece of a file, which must be free of errors. */
import type { Block, FuncDecl, Span } from './ast';
import { toFuncDecl } from './convert/declarations';
import { toBlock } from './convert/statements';
import { child, parseTree, type TreeNode } from './parser';

export function parseBlock(text: string, span: Span): Block | undefined {
  const node = parseOne(text.slice(span.start, span.end), span.start);
  return node?.type === 'block' ? toBlock(node) : undefined;
}

export function parseHeader(text: string, span: Span): FuncDecl | undefined {
  const node = parseOne(text.slice(span.start, span.end), span.start);
  return node?.type === 'function_declaration' || node?.type === 'method_declaration'
    ? toFuncDecl(node)
    : undefined;
}

export function parseOne(code: string, base: number): TreeNode | undefined {
  const input = `${code}\n`;
  const root = parseTree(input, input, base);
  return root?.children.length === 1 ? child(root, 0) : undefined;
}
