import type { IrFunction } from '../ir/ir';
import type { Node, Span } from '../syntax/ast';
import { walk } from '../syntax/walk';

/** What the compiler reads from a function's statements, and the control-flow graph does not keep. */
export interface StatementFacts {
  /** From a label that a later `goto` jumps back to, to the end of its block. */
  readonly gotoLoops: readonly Span[];
  readonly returns: readonly Span[];
}

export function statementFactsOf(fn: IrFunction): StatementFacts {
  const labels = new Map<string, Span>();
  const gotoLoops = new Set<Span>();
  const returns: Span[] = [];
  const body = bodyOf(fn);
  if (body) {
    walk(body, (node) => {
      for (const statement of 'statements' in node ? node.statements : []) {
        if (statement.kind !== 'LabeledStmt') continue;
        labels.set(statement.label.name, { start: statement.start, end: node.end });
      }
      if (node.kind === 'ReturnStmt') returns.push(node);
      if (node.kind === 'BranchStmt' && node.keyword === 'goto' && node.label) {
        const label = labels.get(node.label.name);
        if (label && label.start <= node.start) gotoLoops.add(label);
      }
      return node.kind !== 'FuncLit';
    });
  }
  return { gotoLoops: [...gotoLoops], returns };
}

/** Undefined for a global's initialiser. */
export function bodyOf(fn: IrFunction): Node | undefined {
  return fn.literal?.body ?? fn.home.declaration.body();
}

export function startsWithin(span: Span, node: Node): boolean {
  return span.start <= node.start && node.start < span.end;
}
