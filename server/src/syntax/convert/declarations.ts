import type { Expr, FieldList, FuncDecl, GenDecl, Ident, Spec, TypeSpec, ValueSpec } from '../ast';
import { child, type TreeNode } from '../parser';
import { binary, exprAt, toExpr, toExprList, toIdent } from './expressions';
import { membersOf, toFuncType, toParameters } from './types';

export function toFuncDecl(node: TreeNode): FuncDecl {
  const receiver = node.type === 'method_declaration' ? toParameters(child(node, 1)) : undefined;
  let index = receiver ? 2 : 1;
  const name = toIdent(child(node, index++));
  const generic = child(node, index).type === 'type_parameter_list';
  const typeParams = generic ? toParameters(child(node, index++)) : undefined;
  const type = toFuncType(node, index, child(node, index).start);
  return { kind: 'FuncDecl', start: node.start, end: type.end, receiver, name, typeParams, type };
}

export function toGenDecl(node: TreeNode, keyword: GenDecl['keyword']): GenDecl {
  const specs: Spec[] = specsOf(node).map(keyword === 'type' ? toTypeSpec : toValueSpec);
  return { kind: 'GenDecl', start: node.start, end: node.end, keyword, specs };
}

function specsOf(node: TreeNode): TreeNode[] {
  const first = child(node, 1);
  if (first.type === 'var_spec_list') return membersOf(first, 1);
  return first.type === '(' ? membersOf(node, 2) : [first];
}

function toValueSpec(node: TreeNode): Spec {
  const { start, end } = node;
  const names: Ident[] = [];
  const spec: ValueSpec = { kind: 'ValueSpec', start, end, names, type: undefined, values: [] };
  for (const part of node.children) {
    if (part.type === 'identifier') names.push(toIdent(part));
    else if (part.type === 'expression_list') spec.values = toExprList(part);
    else if (part.type !== ',' && part.type !== '=') spec.type = toExpr(part);
  }
  spec.names = names.slice();
  return spec;
}

function toTypeSpec(node: TreeNode): Spec {
  const { start, end } = node;
  const name = toIdent(child(node, 0));
  const alias = node.type === 'type_alias';
  const type = exprAt(node, -1);
  const spec: TypeSpec = { kind: 'TypeSpec', start, end, name, typeParams: undefined, alias, type };
  const list = child(node, 1);
  if (list.type !== 'type_parameter_list') return spec;
  const typeParams = toParameters(list);
  const length = alias || child(list, -2).type === ',' ? undefined : asArrayLength(typeParams);
  if (length) spec.type = { kind: 'ArrayTypeExpr', start: list.start, end, length, element: type };
  else spec.typeParams = typeParams;
  return spec;
}

/** Go reads `type T [N * M]int` and `type T [f(x)]int` as arrays: what can be an expression is one. */
function asArrayLength({ fields }: FieldList): Expr | undefined {
  const [only] = fields;
  const name = only?.names[0];
  if (!name || fields.length > 1 || only.names.length > 1 || !couldBeValue(only.type)) return undefined;
  return prefixWith(name, only.type);
}

function prefixWith(name: Ident, rest: Expr): Expr | undefined {
  if (rest.kind === 'StarExpr') return binary('*', name, rest.operand);
  if (rest.kind === 'ParenExpr') {
    const { start } = name;
    return { kind: 'CallExpr', start, end: rest.end, callee: name, args: [rest.operand], spread: false };
  }
  if (rest.kind !== 'BinaryExpr') return undefined;
  const left = prefixWith(name, rest.left);
  return left && binary(rest.operator, left, rest.right);
}

function couldBeValue(expr: Expr): boolean {
  if (expr.kind === 'StarExpr' || expr.kind === 'ParenExpr') return couldBeValue(expr.operand);
  if (expr.kind === 'BinaryExpr') return couldBeValue(expr.left) && couldBeValue(expr.right);
  return expr.kind === 'Ident' || expr.kind === 'SelectorExpr' || expr.kind === 'IndexExpr';
}
