import type { Expr, Node, StarExpr, UnaryExpr } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import { isInterface, underlying } from '../types/shape';
import type { Type } from '../types/type';
import type { Change } from './change';
import type { Site } from './site';

/** Writes each `&` and `*` that the change needs as a person would: never `&*p`, `*&v` or `(*p).field`. */
export function writeIndirections(change: Change): void {
  for (const [expr, { site, levels }] of change.indirections) {
    if (levels > 0) writeAddress(change, site, expr);
    if (levels < 0) writeDereference(change, site, expr);
  }
}

export function isAddressOf(node: Node | undefined): node is UnaryExpr & { operator: '&' } {
  return node?.kind === 'UnaryExpr' && node.operator === '&';
}

/** Whether something that binds tighter than a prefix operator follows the expression. */
export function isPostfixOperand(site: Site, expr: Expr): boolean {
  const parent = site.parentOf(expr);
  switch (parent?.kind) {
    case 'SelectorExpr':
    case 'IndexExpr':
    case 'SliceExpr':
    case 'TypeAssertExpr':
      return parent.operand === expr;
    case 'CallExpr':
      return parent.callee === expr;
    case 'TypeSwitchStmt':
      return parent.subject === expr;
    default:
      return false;
  }
}

/** The expression's text, fit to have a selector or an index put after it. */
export function operandText(site: Site, expr: Expr): string {
  const loose = expr.kind === 'StarExpr' || expr.kind === 'UnaryExpr' || expr.kind === 'BinaryExpr';
  return loose ? `(${site.text(expr)})` : site.text(expr);
}

/** Whether `expr`, a value of the type, means the same where it stands as a pointer to it would. */
export function followsPointers(site: Site, expr: Expr, type: Type): boolean {
  const { outer, parent } = site.contextOf(expr);
  const shape = underlying(type);
  if (type.kind === 'typeparam') return false;
  if (parent?.kind === 'SelectorExpr') return shape.kind !== 'pointer' && !isInterface(type);
  if (shape.kind !== 'array') return false;
  if (parent?.kind === 'IndexExpr' || parent?.kind === 'SliceExpr') return parent.operand === outer;
  if (parent?.kind === 'RangeStmt') return parent.subject === outer && !parent.value;
  return ['len', 'cap'].includes(site.builtinOf(parent) ?? '');
}

function writeAddress(change: Change, site: Site, expr: Expr): void {
  const { parent } = site.contextOf(expr);
  const needed = site.info.typeOf(expr);
  if (expr.kind === 'StarExpr') dropOperator(change, site, expr);
  else if (parent?.kind === 'StarExpr') dropOperator(change, site, parent);
  else if (needed.kind !== 'pointer' || !followsPointers(site, expr, needed.element)) {
    addOperator(change, site, expr, '&');
  }
}

function writeDereference(change: Change, site: Site, expr: Expr): void {
  const { parent } = site.contextOf(expr);
  if (isAddressOf(expr)) dropOperator(change, site, expr);
  else if (isAddressOf(parent)) dropOperator(change, site, parent);
  else if (!followsPointers(site, expr, site.info.typeOf(expr)) && !writeZeroLiteral(change, site, expr)) {
    addOperator(change, site, expr, '*');
  }
}

/** `T{}` rather than `*new(T)`. */
function writeZeroLiteral(change: Change, site: Site, expr: Expr): boolean {
  const type = expr.kind === 'CallExpr' && site.builtinOf(expr) === 'new' ? expr.args[0] : undefined;
  if (!type || !site.info.isType(type) || underlying(site.info.typeOf(type)).kind !== 'struct') return false;
  change.replace(site, expr, `${site.text(type)}{}`);
  return true;
}

function addOperator(change: Change, site: Site, expr: Expr, operator: '&' | '*'): void {
  // Without the space, `a/p` would become the start of a comment.
  const space = site.file.text[expr.start - 1] === '/' ? ' ' : '';
  if (isPostfixOperand(site, expr)) change.wrap(site, expr, `(${operator}`, ')');
  else change.wrap(site, expr, space + operator);
}

/** Parentheses that only the operator needed go with it. */
function dropOperator(change: Change, site: Site, expr: StarExpr | UnaryExpr): void {
  change.remove(site, expr.start, expr.start + 1);
  const parent = site.parentOf(expr);
  const operand = unparen(expr.operand);
  if (parent?.kind !== 'ParenExpr' || (operand.kind !== 'Ident' && operand.kind !== 'CallExpr')) return;
  change.remove(site, parent.start, parent.start + 1);
  change.remove(site, parent.end - 1, parent.end);
}
