/** The few statements of a long function, or rows of a long table, that gofmt needs to see to lay an edit out. */
import { countWhile } from '../base/search';
import type { Node, Span } from '../syntax/ast';
import { commentsIn } from '../syntax/comments-in';
import type { SourceFile } from '../syntax/source';
import { contains, declarationAt, forEachChild } from '../syntax/walk';

/** Whole lines that hold whole statements of one block, or whole elements of one literal. */
export interface Excerpt extends Span {
  /** How many tabs they are indented by. */
  readonly depth: number;
  readonly holds: List['holds'];
}

interface List {
  readonly holds: 'statements' | 'elements';
  readonly items: readonly Node[];
}

/** Undefined if the edit is in no such list, or in none that is laid out in the usual way. */
export function excerptAround(file: SourceFile, edit: Span): Excerpt | undefined {
  const declaration = declarationAt(file, edit.start);
  const root = declaration?.body() ?? declaration?.node();
  for (const list of root ? listsAround(file, root, edit) : []) {
    const excerpt = excerptOf(file, list, edit);
    if (excerpt) return excerpt;
  }
  return undefined;
}

/** The innermost first. */
function listsAround(file: SourceFile, node: Node, edit: Span): List[] {
  const list = listOf(file, node);
  let inner: Node | undefined;
  if (list) inner = list.items[countWhile(list.items, ({ end }) => end < edit.end)];
  else forEachChild(node, (child) => void (inner ??= contains(child, edit) ? child : undefined));
  const lists = inner && contains(inner, edit) ? listsAround(file, inner, edit) : [];
  return list ? [...lists, list] : lists;
}

function listOf(file: SourceFile, node: Node): List | undefined {
  if (node.kind === 'Block' || node.kind === 'CaseClause' || node.kind === 'CommClause') {
    return { holds: 'statements', items: node.statements };
  }
  if (node.kind !== 'CompositeLit') return undefined;
  // How keys and comments line up depends on the lengths of all the elements above.
  const isPlain =
    node.elements.every(({ kind }) => kind !== 'KeyValueExpr') && commentsIn(file, node).length === 0;
  return isPlain ? { holds: 'elements', items: node.elements } : undefined;
}

/** It has a further item on each side, for the blank lines between, and all that comments line up with. */
function excerptOf(file: SourceFile, { holds, items }: List, edit: Span): Excerpt | undefined {
  const { lines, text } = file;
  const lineAt = (offset: number): Span => {
    const line = lines.lineOf(offset);
    return { start: lines.startOf(line), end: lines.endOf(line) };
  };
  const marginOf = ({ start }: Span): string => text.slice(lineAt(start).start, start);
  const trailerOf = ({ end }: Span): string => text.slice(end, lineAt(end).end).replace(/^,/, '');
  const joinsNext = (index: number): boolean => {
    const [upper, lower] = [items[index], items[index + 1]];
    if (!upper || !lower) return false;
    return trailerOf(upper).trim() !== '' && lines.lineOf(lower.start) <= lines.lineOf(upper.end) + 1;
  };

  let from = Math.max(0, countWhile(items, ({ end }) => end < edit.start) - 1);
  let to = Math.min(
    items.length - 1,
    countWhile(items, ({ start }) => start <= edit.end),
  );
  while (joinsNext(from - 1)) from--;
  while (joinsNext(to)) to++;
  const [first, last] = [items[from], items[to]];
  if (!first || !last) return undefined;

  const margin = marginOf(first);
  const excerpt = {
    start: lineAt(first.start).start,
    end: lineAt(last.end).end,
    depth: margin.length,
    holds,
  };
  const isUsual =
    /^\t+$/.test(margin) &&
    items.slice(from, to + 1).every((each) => each.kind !== 'LabeledStmt' && marginOf(each) === margin) &&
    /^\s*(\/\/.*)?$/.test(trailerOf(last));
  return isUsual && contains(excerpt, edit) ? excerpt : undefined;
}
