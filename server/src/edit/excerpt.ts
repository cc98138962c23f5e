/** The few statements of a long function that gofmt needs to see to lay an edit out. */
import { countWhile } from '../base/search';
import type { Node, Span, Stmt } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { contains, declarationAt, forEachChild } from '../syntax/walk';

/** Whole lines that hold whole statements of one block. */
export interface Excerpt extends Span {
  /** How many tabs they are indented by. */
  readonly depth: number;
}

/** Undefined if the edit is not among a block's statements, or if those are not laid out in the usual way. */
export function excerptAround(file: SourceFile, edit: Span): Excerpt | undefined {
  const body = declarationAt(file, edit.start)?.body();
  for (const statements of body ? blocksAround(body, edit) : []) {
    const excerpt = excerptOf(file, statements, edit);
    if (excerpt) return excerpt;
  }
  return undefined;
}

/** The innermost first. */
function blocksAround(node: Node, edit: Span): Stmt[][] {
  const isBlock = node.kind === 'Block' || node.kind === 'CaseClause' || node.kind === 'CommClause';
  let inner: Node | undefined;
  if (isBlock) inner = node.statements[countWhile(node.statements, ({ end }) => end < edit.end)];
  else forEachChild(node, (child) => void (inner ??= contains(child, edit) ? child : undefined));
  const blocks = inner && contains(inner, edit) ? blocksAround(inner, edit) : [];
  return isBlock ? [...blocks, node.statements] : blocks;
}

/** It has a further statement on each side, for the blank lines between, and all that comments line up with. */
function excerptOf(file: SourceFile, statements: readonly Stmt[], edit: Span): Excerpt | undefined {
  const { lines, text } = file;
  const lineAt = (offset: number): Span => {
    const line = lines.lineOf(offset);
    return { start: lines.startOf(line), end: lines.endOf(line) };
  };
  const marginOf = ({ start }: Span): string => text.slice(lineAt(start).start, start);
  const trailerOf = ({ end }: Span): string => text.slice(end, lineAt(end).end);
  const joinsNext = (index: number): boolean => {
    const [upper, lower] = [statements[index], statements[index + 1]];
    if (!upper || !lower) return false;
    return trailerOf(upper).trim() !== '' && lines.lineOf(lower.start) <= lines.lineOf(upper.end) + 1;
  };

  let from = Math.max(0, countWhile(statements, ({ end }) => end < edit.start) - 1);
  let to = Math.min(
    statements.length - 1,
    countWhile(statements, ({ start }) => start <= edit.end),
  );
  while (joinsNext(from - 1)) from--;
  while (joinsNext(to)) to++;
  const [first, last] = [statements[from], statements[to]];
  if (!first || !last) return undefined;

  const margin = marginOf(first);
  const excerpt = { start: lineAt(first.start).start, end: lineAt(last.end).end, depth: margin.length };
  const isUsual =
    /^\t+$/.test(margin) &&
    statements
      .slice(from, to + 1)
      .every((each) => each.kind !== 'LabeledStmt' && marginOf(each) === margin) &&
    /^\s*(\/\/.*)?$/.test(trailerOf(last));
  return isUsual && contains(excerpt, edit) ? excerpt : undefined;
}
