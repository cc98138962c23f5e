/** In a fragment, a comment often stands for code: `// ...`, or `// handle the error` alone in a block. */
import type { Block, Node, Span } from './ast';
import type { SourceFile } from './source';
import { contains, forEachChild, textOf } from './walk';

const startsWithDots = /^\/[/*][\s([]*(?:\.\.\.|\u2026)/;
const endsWithDots = /(?:\.\.\.|\u2026)\s*(?:\*\/)?$/;
const namesCode =
  /^\/[/*]\s*(?:do (?:some|more|other|stuff|work)|(?:some |more |other |your )+(?:code|logic|work)|rest of|snip|omitted|etc\b)/i;

/** Gives each such comment a node in the tree, as if it were `...`. */
export function markOmissions(file: SourceFile, body: Block, comments: readonly Span[]): void {
  for (const comment of comments) {
    if (!contains(body, comment)) continue;
    const holder = innermostAround(body, comment);
    const isAloneInBlock = holder.kind === 'Block' && holder.statements.length === 0;
    if (isAloneInBlock || standsForCode(file, comment)) addOmission(holder, comment);
  }
}

export function standsForCode(file: SourceFile, comment: Span): boolean {
  const words = textOf(file, comment);
  if (startsWithDots.test(words)) return true;
  // After code, it speaks of that code.
  const before = file.text.slice(file.lines.startOf(file.lines.lineOf(comment.start)), comment.start);
  return before.trim() === '' && (endsWithDots.test(words) || namesCode.test(words));
}

function innermostAround(node: Node, span: Span): Node {
  let inner: Node | undefined;
  forEachChild(node, (child) => {
    if (contains(child, span)) inner = child;
  });
  return inner ? innermostAround(inner, span) : node;
}

function addOmission(holder: Node, { start, end }: Span): void {
  if (holder.kind === 'CompositeLit') {
    insertInOrder(holder.elements, { kind: 'BadExpr', start, end });
  } else if ('statements' in holder) {
    insertInOrder(holder.statements, { kind: 'BadStmt', start, end });
  } else if ('clauses' in holder) {
    const clause = holder.clauses.findLast((each) => each.end <= start);
    if (!clause) return;
    clause.statements.push({ kind: 'BadStmt', start, end });
    clause.end = end;
  }
}

function insertInOrder<Item extends Span>(items: Item[], item: Item): void {
  items.splice(items.findLastIndex(({ end }) => end <= item.start) + 1, 0, item);
}
