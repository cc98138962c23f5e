import type { Expr } from './ast';
import type { Declaration } from './source';

/** A `var` that spells out tables of numbers and strings, and so names nothing and converts nothing. */
export function isPlainData(declaration: Declaration): boolean {
  const node = declaration.node();
  if (node?.kind !== 'GenDecl') return false;
  return node.specs.every((spec) => spec.kind === 'ValueSpec' && !spec.type && spec.values.every(isTable));
}

function isTable(expr: Expr): boolean {
  return expr.kind === 'CompositeLit' ? expr.elements.every(isElement) : isElement(expr);
}

function isElement(expr: Expr): boolean {
  switch (expr.kind) {
    case 'BasicLit':
      return true;
    case 'KeyValueExpr':
      return isElement(expr.key) && isElement(expr.value);
    case 'BinaryExpr':
      return isElement(expr.left) && isElement(expr.right);
    case 'UnaryExpr':
      return expr.operator === '-' && isElement(expr.operand);
    case 'CompositeLit':
      // One with a named type might be going into an interface.
      return (
        (!expr.type || expr.type.kind === 'SliceTypeExpr' || expr.type.kind === 'ArrayTypeExpr') &&
        isTable(expr)
      );
    default:
      return false;
  }
}
