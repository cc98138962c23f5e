import type { Block, CaseClause, CommClause, Expr, Node, Stmt } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Change } from './change';
import { targetOf } from './control';
import { effectsIn } from './effects';
import { endOfTrailingComment, newLineLike, startsLine } from './layout';
import { refuse } from './refusal';
import { freshName } from './scope';
import type { Site } from './site';

export type StatementList = Block | CaseClause | CommClause;

/** A statement that others can be put before and after, unlike the initialiser of an `if`. */
export interface Anchor {
  readonly statement: Stmt;
  readonly list: StatementList;
}

/** The innermost statement of a block or clause that holds the node. */
export function anchorOf(site: Site, node: Node): Anchor {
  for (const candidate of site.pathFrom(node)) {
    const list = listHolding(site, candidate);
    if (list) return { statement: candidate as Stmt, list };
  }
  return refuse(`${site.quote(node)} is outside any function`);
}

/** The block or clause that the node is one of the statements of, with or without a label. */
export function listHolding(site: Site, node: Node): StatementList | undefined {
  const parent = site.parentOf(node);
  if (parent?.kind === 'LabeledStmt') {
    return parent.statement === node ? listHolding(site, parent) : undefined;
  }
  const isList = parent?.kind === 'Block' || parent?.kind === 'CaseClause' || parent?.kind === 'CommClause';
  return isList && parent.statements.some((statement) => statement === node) ? parent : undefined;
}

export function insertBefore(change: Change, site: Site, statement: Stmt, ...lines: string[]): void {
  const { start } = withLabel(site, statement);
  const newLine = newLineLike(site.file, statement.start);
  change.insert(site, start, lines.map((line) => line + newLine).join(''));
}

/** A comment at the end of the statement's line stays with it. */
export function insertAfter(change: Change, site: Site, statement: Stmt, ...lines: string[]): void {
  const newLine = newLineLike(site.file, statement.start);
  const offset = endOfTrailingComment(site.file, statement.end);
  change.insert(site, offset, lines.map((line) => newLine + line).join(''));
}

export function insertAtTop(change: Change, site: Site, block: Block, ...lines: string[]): void {
  const [first] = block.statements;
  const newLine = `${newLineLike(site.file, block.start)}\t`;
  const text = lines.map((line) => newLine + line).join('');
  if (first && !startsLine(site.file, first.start)) change.insert(site, block.start + 1, text + newLine);
  else change.insert(site, endOfTrailingComment(site.file, block.start + 1), text);
}

/** Inserts lines that declare variables, which a `goto` may not jump over. */
export function declareBefore(change: Change, site: Site, anchor: Anchor, ...lines: string[]): void {
  const { statement, list } = anchor;
  for (const branch of site.find({ start: list.start, end: statement.start }, 'BranchStmt')) {
    const target = branch.keyword === 'goto' ? targetOf(site, branch) : undefined;
    if (target && target.start >= statement.start && listHolding(site, target) === list) {
      refuse(`the \`goto\` at ${site.where(branch)} would jump over a new variable`);
    }
  }
  insertBefore(change, site, statement, ...lines);
}

/** Computes the expression into a new variable before its statement, and gives that variable's name. */
export function hoist(change: Change, site: Site, expr: Expr, ...wishes: [string, ...string[]]): string {
  const anchor = anchorForEvaluating(change, site, expr);
  const name = freshName(change, site, anchor.list, ...wishes);
  declareBefore(change, site, anchor, `${name} := ${site.text(expr)}`);
  change.replace(site, expr, name);
  return name;
}

/** The statement before which the expression can be evaluated with the same result. */
export function anchorForEvaluating(change: Change, site: Site, expr: Expr): Anchor {
  if (site.info.constantOf(expr)) return anchorOf(site, expr);
  const anchor = anchorForPreparing(site, expr);
  const earlier = effectsIn(site, { start: anchor.statement.start, end: expr.start });
  const overtaken = earlier.find((effect) => !change.isReplaced(site, effect));
  if (overtaken) refuse(`${site.quote(expr)} would be evaluated before ${site.quote(overtaken)}`);
  return anchor;
}

/** The statement before which something can be done that must happen exactly when the expression is reached. */
export function anchorForPreparing(site: Site, expr: Expr): Anchor {
  const anchor = anchorOf(site, expr);
  if (runsFirstAndOnce(site, expr, anchor.statement)) return anchor;
  return refuse(`${site.quote(expr)} cannot be moved out of its statement`);
}

/** Whether the node is evaluated exactly once, and under the same names, whenever the statement is entered. */
export function runsFirstAndOnce(site: Site, node: Node, statement: Stmt): boolean {
  return site
    .pathFrom(node)
    .filter((inner) => inner !== statement && contains(statement, inner))
    .every((inner) => isEnteredFirst(inner, site.parentOf(inner)));
}

function isEnteredFirst(node: Node, parent: Node | undefined): boolean {
  switch (parent?.kind) {
    case 'BinaryExpr':
      return node === parent.left || (parent.operator !== '&&' && parent.operator !== '||');
    case 'IfStmt':
      return node === (parent.init ?? parent.condition);
    case 'SwitchStmt':
      return node === (parent.init ?? parent.tag);
    case 'TypeSwitchStmt':
      return node === (parent.init ?? parent.subject);
    case 'FuncLit':
      return false;
    case 'CommClause':
      return node === parent.communication;
    case 'ForStmt':
      return node === parent.init;
    case 'RangeStmt':
      return node === parent.subject;
    default:
      return true;
  }
}

/** The label of a loop or a switch must stay on it. Any other is the target of a `goto`. */
export function withLabel(site: Site, statement: Stmt): Stmt {
  const parent = site.parentOf(statement);
  const canBeLeft = 'clauses' in statement || statement.kind === 'ForStmt' || statement.kind === 'RangeStmt';
  return canBeLeft && parent?.kind === 'LabeledStmt' ? parent : statement;
}
