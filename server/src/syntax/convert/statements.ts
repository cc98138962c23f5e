import type {
  AssignStmt,
  Block,
  BranchStmt,
  CaseClause,
  CommClause,
  Expr,
  ForStmt,
  IfStmt,
  RangeStmt,
  Stmt,
  SwitchStmt,
  TypeSwitchStmt,
} from '../ast';
import { child, mapList, type TreeNode } from '../parser';
import { toGenDecl } from './declarations';
import { exprAt, toExpr, toExprList, toIdent } from './expressions';

export function toBlock(node: TreeNode): Block {
  return { kind: 'Block', start: node.start, end: node.end, statements: toStatements(child(node, 1)) };
}

/** Empty for anything but a statement list, which the grammar leaves out when it would be empty. */
function toStatements(list: TreeNode): Stmt[] {
  if (list.type !== 'statement_list') return [];
  return list.children.filter(isStatement).map(toStatement);
}

function isStatement({ type }: TreeNode): boolean {
  return type !== ';' && type !== 'empty_statement';
}

function toStatement(node: TreeNode): Stmt {
  const { start, end } = node;
  switch (node.type) {
    case 'expression_statement':
      return { kind: 'ExprStmt', start, end, expression: exprAt(node, 0) };
    case 'assignment_statement':
    case 'short_var_declaration':
      return toAssignment(node, toExprList(child(node, 2)));
    case 'if_statement':
      return toIf(node);
    case 'return_statement':
      return { kind: 'ReturnStmt', start, end, results: node.children[1] ? toExprList(child(node, 1)) : [] };
    case 'for_statement':
      return child(node, 1).type === 'range_clause' ? toRange(node) : toFor(node);
    case 'var_declaration':
      return toGenDecl(node, 'var');
    case 'break_statement':
    case 'continue_statement':
    case 'goto_statement':
    case 'fallthrough_statement':
      return toBranch(node);
    case 'inc_statement':
      return { kind: 'IncDecStmt', start, end, operator: '++', operand: exprAt(node, 0) };
    case 'dec_statement':
      return { kind: 'IncDecStmt', start, end, operator: '--', operand: exprAt(node, 0) };
    case 'defer_statement':
      return { kind: 'DeferStmt', start, end, call: exprAt(node, 1) };
    case 'go_statement':
      return { kind: 'GoStmt', start, end, call: exprAt(node, 1) };
    case 'expression_switch_statement':
      return toSwitch(node);
    case 'type_switch_statement':
      return toTypeSwitch(node);
    case 'select_statement':
      return { kind: 'SelectStmt', start, end, clauses: node.children.slice(2, -1).map(toCommClause) };
    case 'send_statement':
      return { kind: 'SendStmt', start, end, channel: exprAt(node, 0), value: exprAt(node, 2) };
    case 'receive_statement':
      if (node.children.length === 1) return { kind: 'ExprStmt', start, end, expression: exprAt(node, 0) };
      return toAssignment(node, [exprAt(node, 2)]);
    case 'const_declaration':
      return toGenDecl(node, 'const');
    case 'type_declaration':
      return toGenDecl(node, 'type');
    case 'labeled_statement':
      return toLabeled(node);
    case 'block':
      return toBlock(node);
    default:
      throw new Error(`A ${node.type} is no statement.`);
  }
}

function toAssignment(node: TreeNode, right: Expr[]): AssignStmt {
  const written = child(node, 1).type;
  const operator = (
    written === '=' || written === ':=' ? written : written.slice(0, -1)
  ) as AssignStmt['operator'];
  const left = toExprList(child(node, 0));
  return { kind: 'AssignStmt', start: node.start, end: node.end, operator, left, right };
}

function toBranch(node: TreeNode): BranchStmt {
  const keyword = child(node, 0).type as BranchStmt['keyword'];
  const label = node.children[1];
  return { kind: 'BranchStmt', start: node.start, end: node.end, keyword, label: label && toIdent(label) };
}

function toLabeled(node: TreeNode): Stmt {
  const inner = node.children[2];
  const statement = inner && isStatement(inner) ? toStatement(inner) : undefined;
  return { kind: 'LabeledStmt', start: node.start, end: node.end, label: toIdent(child(node, 0)), statement };
}

/** The statement before the semicolon of an `if` or a `switch`. */
function toInit(node: TreeNode): Stmt | undefined {
  return child(node, 2).type === ';' ? toStatement(child(node, 1)) : undefined;
}

function toIf(node: TreeNode): IfStmt {
  const { start, end } = node;
  const init = toInit(node);
  const index = init ? 3 : 1;
  const condition = exprAt(node, index);
  const body = toBlock(child(node, index + 1));
  const alternative = node.children[index + 3];
  const otherwise = alternative && (alternative.type === 'block' ? toBlock(alternative) : toIf(alternative));
  return { kind: 'IfStmt', start, end, init, condition, body, otherwise };
}

function toFor(node: TreeNode): ForStmt {
  const { start, end } = node;
  const body = toBlock(child(node, -1));
  const loop: ForStmt = {
    kind: 'ForStmt',
    start,
    end,
    init: undefined,
    condition: undefined,
    post: undefined,
    body,
  };
  const header = child(node, 1);
  if (header.type !== 'for_clause') {
    if (header.type !== 'block') loop.condition = toExpr(header);
    return loop;
  }
  let semicolons = 0;
  for (const part of header.children) {
    if (part.type === ';') semicolons++;
    else if (semicolons === 0) loop.init = toStatement(part);
    else if (semicolons === 1) loop.condition = toExpr(part);
    else loop.post = toStatement(part);
  }
  return loop;
}

function toRange(node: TreeNode): RangeStmt {
  const { start, end } = node;
  const header = child(node, 1);
  const [key, value] = header.children.length > 2 ? toExprList(child(header, 0)) : [];
  const declares = child(header, 1).type === ':=';
  const subject = exprAt(header, -1);
  return { kind: 'RangeStmt', start, end, key, value, declares, subject, body: toBlock(child(node, 2)) };
}

function toSwitch(node: TreeNode): SwitchStmt {
  const init = toInit(node);
  const header = child(node, init ? 3 : 1);
  const tag = header.type === '{' ? undefined : toExpr(header);
  return { kind: 'SwitchStmt', start: node.start, end: node.end, init, tag, clauses: toCaseClauses(node) };
}

function toTypeSwitch(node: TreeNode): TypeSwitchStmt {
  const { start, end } = node;
  const init = toInit(node);
  const index = init ? 3 : 1;
  const binds = child(node, index + 1).type === ':=';
  const bound = binds ? exprAt(child(node, index), 0) : undefined;
  const binding = bound?.kind === 'Ident' ? bound : undefined;
  const subject = exprAt(node, binds ? index + 2 : index);
  return { kind: 'TypeSwitchStmt', start, end, init, binding, subject, clauses: toCaseClauses(node) };
}

function toCaseClauses({ children }: TreeNode): CaseClause[] {
  return children.slice(children.findIndex(({ type }) => type === '{') + 1, -1).map(toCaseClause);
}

function toCaseClause(node: TreeNode): CaseClause {
  const colon = node.children.findIndex(({ type }) => type === ':');
  const values =
    node.type === 'expression_case' ? toExprList(child(node, 1)) : mapList(node, 1, colon, toExpr);
  return {
    kind: 'CaseClause',
    start: node.start,
    end: node.end,
    values,
    statements: toStatements(child(node, -1)),
  };
}

function toCommClause(node: TreeNode): CommClause {
  const { start, end } = node;
  const communication = node.type === 'default_case' ? undefined : toStatement(child(node, 1));
  return { kind: 'CommClause', start, end, communication, statements: toStatements(child(node, -1)) };
}
