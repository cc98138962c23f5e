import type { ChanTypeExpr, Ellipsis, Expr, Field, FieldList, FuncTypeExpr, Ident, Span } from '../ast';
import { child, mapList, type TreeNode } from '../parser';
import { binary, exprAt, toExpr, toExprList, toIdent, toLiteral } from './expressions';

export function toTypeLiteral(node: TreeNode): Expr {
  const { start, end } = node;
  switch (node.type) {
    case 'slice_type':
      return { kind: 'SliceTypeExpr', start, end, element: exprAt(node, 2) };
    case 'type_elem':
    case 'type_constraint':
      return toExprList(node).reduce((left, right) => binary('|', left, right));
    case 'array_type':
      return { kind: 'ArrayTypeExpr', start, end, length: exprAt(node, 1), element: exprAt(node, 3) };
    case 'implicit_length_array_type':
      return {
        kind: 'ArrayTypeExpr',
        start,
        end,
        length: ellipsis(child(node, 1)),
        element: exprAt(node, 3),
      };
    case 'map_type':
      return { kind: 'MapTypeExpr', start, end, key: exprAt(node, 2), value: exprAt(node, 4) };
    case 'function_type':
      return toFuncType(node, 1, start);
    case 'struct_type':
      return { kind: 'StructTypeExpr', start, end, fields: membersOf(child(node, 1), 1).map(toStructField) };
    case 'interface_type':
      return { kind: 'InterfaceTypeExpr', start, end, elements: membersOf(node, 2).map(toInterfaceElement) };
    case 'channel_type':
      return toChannel(node);
    default:
      throw new Error(`A ${node.type} is no expression.`);
  }
}

/** The children from `from` up to the closing bracket, without semicolons. */
export function membersOf(node: TreeNode, from: number): TreeNode[] {
  return node.children.slice(from, -1).filter((member) => member.type !== ';');
}

/** The parameters are the child at `index`, and any results follow. */
export function toFuncType(node: TreeNode, index: number, start: number): FuncTypeExpr {
  const params = toParameters(child(node, index));
  const next = node.children[index + 1];
  const results = next && next.type !== 'block' ? toResults(next) : undefined;
  return { kind: 'FuncTypeExpr', start, end: (results ?? params).end, params, results };
}

function toResults(node: TreeNode): FieldList {
  if (node.type === 'parameter_list') return toParameters(node);
  return fieldList(node, [field(node, [], toExpr(node))]);
}

/** Also type parameters. */
export function toParameters(node: TreeNode): FieldList {
  if (child(node, 1).type === ',') return fieldList(node, []);
  const fields = mapList(node, 1, node.children.length - 1, toParameter);
  return fieldList(node, fields.some(lacksNames) && !fields.every(lacksNames) ? regroup(fields) : fields);
}

function toParameter(node: TreeNode): Field {
  const last = node.children.length - 1;
  const type = exprAt(node, last);
  if (node.type !== 'variadic_parameter_declaration') {
    return field(node, mapList(node, 0, last, toIdent), type);
  }
  return field(node, mapList(node, 0, last - 1, toIdent), ellipsis(child(node, -2), type));
}

function lacksNames({ names }: Field): boolean {
  return names.length === 0;
}

/** Tree-sitter may read the `a` of `a, b int` as a parameter of type `a`. */
function regroup(fields: Field[]): Field[] {
  const groups: Field[] = [];
  let pending: Ident[] = [];
  for (const item of fields) {
    if (lacksNames(item) && item.type.kind === 'Ident') {
      pending.push(item.type);
    } else {
      groups.push(
        field({ start: (pending[0] ?? item).start, end: item.end }, [...pending, ...item.names], item.type),
      );
      pending = [];
    }
  }
  return [...groups, ...pending.map((name) => field(name, [], name))];
}

function toStructField(node: TreeNode): Field {
  const last = child(node, -1);
  const tag = last.type.endsWith('string_literal') ? toLiteral(last, 'string') : undefined;
  const typeIndex = node.children.length - (tag ? 2 : 1);
  const { start, end } = node;
  const type = exprAt(node, typeIndex);
  if (child(node, 0).type !== '*') {
    return { kind: 'Field', start, end, names: mapList(node, 0, typeIndex, toIdent), type, tag };
  }
  const pointer: Expr = { kind: 'StarExpr', start, end: type.end, operand: type };
  return { kind: 'Field', start, end, names: [], type: pointer, tag };
}

function toInterfaceElement(node: TreeNode): Field {
  if (node.type !== 'method_elem') return field(node, [], toExpr(node));
  return field(node, [toIdent(child(node, 0))], toFuncType(node, 1, child(node, 1).start));
}

function toChannel(node: TreeNode): ChanTypeExpr {
  const { start, end } = node;
  const element = exprAt(node, -1);
  if (node.children.length === 3) {
    const direction = child(node, 0).type === '<-' ? 'receive' : 'send';
    return { kind: 'ChanTypeExpr', start, end, direction, element };
  }
  if (element.kind !== 'ChanTypeExpr' || element.direction !== 'receive') {
    return { kind: 'ChanTypeExpr', start, end, direction: 'both', element };
  }
  // In `chan<- chan int` the arrow belongs to the leftmost `chan`.
  const inner = child(node, 1);
  const rest = { ...inner, start: child(inner, 1).start, children: inner.children.slice(1) };
  return { kind: 'ChanTypeExpr', start, end, direction: 'send', element: toChannel(rest) };
}

function ellipsis(dots: Span, element?: Expr): Ellipsis {
  return { kind: 'Ellipsis', start: dots.start, end: (element ?? dots).end, element };
}

function field({ start, end }: Span, names: Ident[], type: Expr): Field {
  return { kind: 'Field', start, end, names, type, tag: undefined };
}

function fieldList({ start, end }: Span, fields: Field[]): FieldList {
  return { kind: 'FieldList', start, end, fields };
}
