import type { Node } from './ast';
import type { Declaration, Gap } from './source';
import { walk } from './walk';

const omission = /\.\.|\u2026|\/[/*]/y;

/** The places in a tree that stand for no code that was read. */
export function gapsIn(text: string, root: Node | undefined): Gap[] {
  if (!root) return [];
  const gaps: Gap[] = [];
  walk(root, (node) => {
    if (node.kind === 'BadStmt' || node.kind === 'BadExpr') {
      gaps.push({ span: node, cause: causeOf(text, node) });
    }
    return true;
  });
  return gaps;
}

/** The gaps that its author did not mean to leave. */
export function unreadIn(declaration: Declaration): Gap[] {
  return declaration.gaps().filter(({ cause }) => cause !== 'omitted');
}

export function causeOf(text: string, { kind, start, end }: Node): Gap['cause'] {
  if (start === end) return kind === 'BadStmt' ? 'unclosed' : 'unread';
  omission.lastIndex = start;
  return omission.test(text) ? 'omitted' : 'unread';
}
