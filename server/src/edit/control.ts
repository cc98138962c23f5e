import type { BranchStmt, Node, ReturnStmt, Stmt } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Site } from './site';

/** The `return`, `break`, `continue` and `goto` statements that leave the statement. */
export function exitsFrom(site: Site, statement: Stmt): (ReturnStmt | BranchStmt)[] {
  const owner = site.enclosing(statement, 'FuncLit');
  return site.find(statement, 'ReturnStmt', 'BranchStmt').filter((exit) => {
    if (site.enclosing(exit, 'FuncLit') !== owner) return false;
    const target = exit.kind === 'BranchStmt' ? targetOf(site, exit) : undefined;
    return !target || !contains(statement, target);
  });
}

/** Whether control can reach what follows the statement. */
export function canComplete(site: Site, statement: Stmt | undefined): boolean {
  switch (statement?.kind) {
    case 'ReturnStmt':
    case 'BranchStmt':
      return false;
    case 'ExprStmt':
      return site.builtinOf(statement.expression) !== 'panic';
    case 'LabeledStmt':
      return canComplete(site, statement.statement);
    case 'Block':
      return canComplete(site, statement.statements.at(-1));
    case 'IfStmt':
      return canComplete(site, statement.body) || canComplete(site, statement.otherwise);
    case 'ForStmt':
      return statement.condition !== undefined || isBrokenOutOf(site, statement);
    case 'SwitchStmt':
    case 'TypeSwitchStmt':
    case 'SelectStmt': {
      const { clauses } = statement;
      const alwaysEnters = clauses.some((clause) => clause.kind === 'CommClause' || !clause.values[0]);
      const clauseCompletes = clauses.some((clause) => canComplete(site, clause.statements.at(-1)));
      return !alwaysEnters || clauseCompletes || isBrokenOutOf(site, statement);
    }
    default:
      return true;
  }
}

/** Whether the node may run several times, or later, for one run of `since`. */
export function repeatsSince(site: Site, node: Node, since: Node): boolean {
  const repeater = site.enclosing(node, 'ForStmt', 'RangeStmt', 'FuncLit');
  return repeater !== undefined && !contains(repeater, since);
}

/** The statement that a branch leaves, continues or goes to. */
export function targetOf(site: Site, branch: BranchStmt): Stmt | undefined {
  if (branch.label) {
    const { name } = branch.label;
    const owner = site.enclosing(branch, 'FuncLit');
    const labelled = site
      .find(site.home.declaration, 'LabeledStmt')
      .find((statement) => statement.label.name === name && site.enclosing(statement, 'FuncLit') === owner);
    return labelled?.statement ?? labelled;
  }
  if (branch.keyword === 'continue') return site.enclosing(branch, 'ForStmt', 'RangeStmt');
  return site.enclosing(branch, 'ForStmt', 'RangeStmt', 'SwitchStmt', 'TypeSwitchStmt', 'SelectStmt');
}

function isBrokenOutOf(site: Site, statement: Stmt): boolean {
  const branches = site.find(statement, 'BranchStmt');
  return branches.some((branch) => branch.keyword === 'break' && targetOf(site, branch) === statement);
}
