import type { Fix } from '../../edit/fix';
import type { Expr, Node } from '../../syntax/ast';

/** A fix that edits an expression, if the node is one: some implicit values have only their statement. */
export function fixesFor(node: Node | undefined, build: (expr: Expr) => Fix): () => Fix[] {
  const expr = node && expressionOf(node);
  return () => (expr ? [build(expr)] : []);
}

export function expressionOf(node: Node): Expr | undefined {
  return isExpression(node) ? node : undefined;
}

function isExpression(node: Node): node is Expr {
  return node.kind === 'Ident' || node.kind.endsWith('Expr') || node.kind.endsWith('Lit');
}
