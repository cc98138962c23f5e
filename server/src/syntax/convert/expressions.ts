/** Expressions, types and statements nest in each other, so the files of this folder import each other. */
import type { BasicLit, BinaryOperator, CallExpr, CompositeLit, Expr, Ident, UnaryExpr } from '../ast';
import { child, mapList, type TreeNode } from '../parser';
import { applyIndex, applySuffix, receiveFrom } from './precedence';
import { toBlock } from './statements';
import { toFuncType, toTypeLiteral } from './types';

/** Written over broken code to make it parse as a name. It is no character, so no real name has it. */
export const HOLE = '\uFFFF';

export function toExpr(node: TreeNode): Expr {
  const { start, end } = node;
  switch (node.type) {
    case 'identifier':
    case 'type_identifier':
      return node.text.charAt(0) === HOLE ? { kind: 'BadExpr', start, end } : toIdent(node);
    case 'package_identifier':
    case 'nil':
    case 'true':
    case 'false':
    case 'iota':
      return toIdent(node);
    case 'selector_expression':
    case 'qualified_type':
      return toSelector(node);
    case 'call_expression':
      return toCall(node);
    case 'int_literal':
      return toLiteral(node, 'int');
    case 'interpreted_string_literal':
    case 'raw_string_literal':
      return toLiteral(node, 'string');
    case 'literal_element':
    case 'variadic_argument':
      return toExpr(child(node, 0));
    case 'binary_expression':
      return toBinary(node);
    case 'unary_expression':
    case 'pointer_type':
    case 'negated_type':
      return toUnary(node);
    case 'keyed_element':
      return { kind: 'KeyValueExpr', start, end, key: exprAt(node, 0), value: exprAt(node, 2) };
    case 'composite_literal':
      return toComposite(start, exprAt(node, 0), child(node, 1));
    case 'literal_value':
      return toComposite(start, undefined, node);
    case 'index_expression':
    case 'type_instantiation_expression':
      return applyIndex(exprAt(node, 0), bracketedExprs(node, 1), end);
    case 'generic_type':
      return applyIndex(exprAt(node, 0), bracketedExprs(child(node, 1), 0), end);
    case 'parenthesized_expression':
    case 'parenthesized_type':
      return { kind: 'ParenExpr', start, end, operand: exprAt(node, 1) };
    case 'type_conversion_expression':
      return applyCall(exprAt(node, 0), bracketedExprs(node, 1), false, end);
    case 'slice_expression':
      return toSlice(node);
    case 'type_assertion_expression':
      return toTypeAssertion(node);
    case 'func_literal':
      return {
        kind: 'FuncLit',
        start,
        end,
        type: toFuncType(node, 1, start),
        body: toBlock(child(node, -1)),
      };
    case 'rune_literal':
      return toLiteral(node, 'rune');
    case 'float_literal':
      return toLiteral(node, 'float');
    case 'imaginary_literal':
      return toLiteral(node, 'imaginary');
    default:
      return toTypeLiteral(node);
  }
}

export function exprAt(node: TreeNode, index: number): Expr {
  return toExpr(child(node, index));
}

export function toExprList(node: TreeNode): Expr[] {
  return mapList(node, 0, node.children.length, toExpr);
}

export function toIdent({ start, end, text }: TreeNode): Ident {
  return { kind: 'Ident', start, end, name: text };
}

export function toLiteral({ start, end, text }: TreeNode, literal: BasicLit['literal']): BasicLit {
  return { kind: 'BasicLit', start, end, literal, text };
}

export function binary(operator: BinaryOperator, left: Expr, right: Expr): Expr {
  return { kind: 'BinaryExpr', start: left.start, end: right.end, operator, left, right };
}

/** The expressions between the bracket at `open` and the node's last child. */
function bracketedExprs(node: TreeNode, open: number): Expr[] {
  const hasOnlyComma = child(node, open + 1).type === ',';
  return hasOnlyComma ? [] : mapList(node, open + 1, node.children.length - 1, toExpr);
}

function toSelector(node: TreeNode): Expr {
  const operand = exprAt(node, 0);
  const name = toIdent(child(node, 2));
  return applySuffix(operand, { kind: 'SelectorExpr', start: operand.start, end: node.end, operand, name });
}

function toCall(node: TreeNode): Expr {
  let callee = exprAt(node, 0);
  if (node.children.length === 3) {
    const typeArguments = child(node, 1);
    callee = applyIndex(callee, bracketedExprs(typeArguments, 0), typeArguments.end);
  }
  const list = child(node, -1);
  const args = bracketedExprs(list, 0);
  const spread = list.children[2 * args.length - 1]?.type === 'variadic_argument';
  return applyCall(callee, args, spread, node.end);
}

function applyCall(callee: Expr, args: Expr[], spread: boolean, end: number): Expr {
  const call: CallExpr = { kind: 'CallExpr', start: callee.start, end, callee, args, spread };
  return applySuffix(callee, call);
}

function toComposite(start: number, type: Expr | undefined, body: TreeNode): CompositeLit {
  return { kind: 'CompositeLit', start, end: body.end, type, elements: bracketedExprs(body, 0) };
}

function toSlice(node: TreeNode): Expr {
  const operand = exprAt(node, 0);
  const bounds: (Expr | undefined)[] = [];
  let position = 0;
  for (const part of node.children.slice(2, -1)) {
    if (part.type === ':') position++;
    else bounds[position] = toExpr(part);
  }
  const [low, high, max] = bounds;
  const { start, end } = node;
  return applySuffix(operand, { kind: 'SliceExpr', start, end, operand, low, high, max });
}

function toTypeAssertion(node: TreeNode): Expr {
  const { start, end } = node;
  const operand = exprAt(node, 0);
  return applySuffix(operand, { kind: 'TypeAssertExpr', start, end, operand, type: exprAt(node, 3) });
}

function toUnary(node: TreeNode): Expr {
  const { start, end } = node;
  const operator = child(node, 0).type as UnaryExpr['operator'] | '*';
  const operand = exprAt(node, 1);
  if (operator === '*') return { kind: 'StarExpr', start, end, operand };
  if (operator === '<-') return receiveFrom(start, operand);
  return { kind: 'UnaryExpr', start, end, operator, operand };
}

/** Generated code joins thousands of strings. A longer sum than this is regrouped to keep the tree shallow. */
const LONGEST_NESTED_CONCATENATION = 32;

function toBinary(node: TreeNode): Expr {
  const operator = child(node, 1).type as BinaryOperator;
  if (operator !== '+') return binary(operator, exprAt(node, 0), exprAt(node, 2));
  const terms: Expr[] = [];
  let rest = node;
  for (; rest.type === 'binary_expression' && child(rest, 1).type === '+'; rest = child(rest, 0)) {
    terms.push(exprAt(rest, 2));
  }
  terms.push(toExpr(rest));
  terms.reverse();
  const regroups = terms.length > LONGEST_NESTED_CONCATENATION && terms.some(isStringLiteral);
  return regroups ? balancedSum(terms) : terms.reduce((left, right) => binary('+', left, right));
}

function isStringLiteral(expr: Expr): boolean {
  return expr.kind === 'BasicLit' && expr.literal === 'string';
}

/** Concatenation is associative, and the operands keep their order. */
function balancedSum(terms: Expr[]): Expr {
  if (terms.length === 1) return terms[0] as Expr;
  const middle = terms.length >> 1;
  return binary('+', balancedSum(terms.slice(0, middle)), balancedSum(terms.slice(middle)));
}
