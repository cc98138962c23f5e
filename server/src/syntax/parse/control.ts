/** The statements that have a header: `if`, `for`, `switch` and `select`. */
import type { CaseClause, CommClause, Expr, Ident, IfStmt, Stmt } from '../ast';
import { parseExpr } from './expressions';
import type { Parser } from './parser';
import { parseAssigned, parseBlock, parseSimpleStatement, parseStatements } from './statements';

/** `init; last`, where either may be missing. */
interface Header {
  readonly init: Stmt | undefined;
  readonly last: Stmt | undefined;
}

export function parseIf(p: Parser): IfStmt {
  const { start } = p;
  p.next();
  const { init, last } = p.within(true, parseHeader);
  const condition = expressionOf(p, last) ?? p.fail();
  const body = parseBlock(p);
  let otherwise: IfStmt['otherwise'];
  if (p.accept('else')) otherwise = p.at('if') ? parseIf(p) : parseBlock(p);
  return { kind: 'IfStmt', start, end: p.previousEnd, init, condition, body, otherwise };
}

export function parseFor(p: Parser): Stmt {
  const { start } = p;
  p.next();
  p.inHeader = true;
  if (p.at('range')) return parseRange(p, start, [], false);
  if (p.at(';') || p.at('{')) return parseLoop(p, start, undefined);
  const left = p.list(parseExpr);
  const { kind } = p;
  if (kind !== ':=' && kind !== '=') return parseLoop(p, start, parseSimpleStatement(p, left));
  p.next();
  if (p.at('range')) return parseRange(p, start, left, kind === ':=');
  return parseLoop(p, start, parseAssigned(p, left, kind));
}

export function parseSwitch(p: Parser): Stmt {
  const { start } = p;
  p.next();
  const { init, last } = p.within(true, parseHeader);
  const guard = last && claimTypeGuard(p, last);
  const tag = guard ? undefined : expressionOf(p, last);
  const clauses = parseClauses(p, parseCaseClause);
  const end = p.previousEnd;
  if (!guard) return { kind: 'SwitchStmt', start, end, init, tag, clauses };
  return {
    kind: 'TypeSwitchStmt',
    start,
    end,
    init,
    binding: guard.binding,
    subject: guard.subject,
    clauses,
  };
}

export function parseSelect(p: Parser): Stmt {
  const { start } = p;
  p.next();
  const clauses = parseClauses(p, parseCommClause);
  return { kind: 'SelectStmt', start, end: p.previousEnd, clauses };
}

function parseHeader(p: Parser): Header {
  const first = acceptSimpleStatement(p);
  return p.accept(';') ? { init: first, last: acceptSimpleStatement(p) } : { init: undefined, last: first };
}

function acceptSimpleStatement(p: Parser): Stmt | undefined {
  return p.at(';') || p.at('{') ? undefined : parseSimpleStatement(p);
}

function expressionOf(p: Parser, statement: Stmt | undefined): Expr | undefined {
  if (!statement) return undefined;
  return statement.kind === 'ExprStmt' ? statement.expression : p.fail();
}

function parseRange(p: Parser, start: number, [key, value, extra]: Expr[], declares: boolean): Stmt {
  p.next();
  const subject = extra ? p.fail() : parseExpr(p);
  p.inHeader = false;
  const body = parseBlock(p);
  return { kind: 'RangeStmt', start, end: body.end, key, value, declares, subject, body };
}

/** `first` is the initialiser if a semicolon follows, and else the condition. */
function parseLoop(p: Parser, start: number, first: Stmt | undefined): Stmt {
  const hasClauses = p.accept(';');
  const init = hasClauses ? first : undefined;
  const condition = expressionOf(p, hasClauses ? acceptSimpleStatement(p) : first);
  if (hasClauses) p.expect(';');
  const post = hasClauses ? acceptSimpleStatement(p) : undefined;
  p.inHeader = false;
  const body = parseBlock(p);
  return { kind: 'ForStmt', start, end: body.end, init, condition, post, body };
}

/** The parts of `x.(type)` or `v := x.(type)`, if the statement is one of those. */
function claimTypeGuard(
  p: Parser,
  statement: Stmt,
): { binding: Ident | undefined; subject: Expr } | undefined {
  const guard = p.typeGuard;
  if (guard?.kind !== 'TypeAssertExpr') return undefined;
  p.typeGuard = undefined;
  const subject = guard.operand;
  if (statement.kind === 'ExprStmt' && statement.expression === guard) return { binding: undefined, subject };
  if (statement.kind !== 'AssignStmt' || statement.operator !== ':=') return p.fail();
  const [binding, ...others] = [...statement.left, ...statement.right];
  const isGuard = binding?.kind === 'Ident' && others.length === 1 && others[0] === guard;
  return isGuard ? { binding, subject } : p.fail();
}

function parseClauses<Clause>(p: Parser, parseClause: (parser: Parser) => Clause): Clause[] {
  const clauses: Clause[] = [];
  p.expect('{');
  while (!p.accept('}')) clauses.push(parseClause(p));
  return clauses;
}

function parseCaseClause(p: Parser): CaseClause {
  const { start } = p;
  const values = acceptCase(p) ? p.list(parseExpr) : [];
  p.expect(':');
  const statements = parseStatements(p);
  return { kind: 'CaseClause', start, end: p.previousEnd, values, statements };
}

function parseCommClause(p: Parser): CommClause {
  const { start } = p;
  const communication = acceptCase(p) ? parseSimpleStatement(p) : undefined;
  if (communication?.kind === 'IncDecStmt') p.fail();
  p.expect(':');
  const statements = parseStatements(p);
  return { kind: 'CommClause', start, end: p.previousEnd, communication, statements };
}

/** Consumes `case` or `default`, and says whether it was `case`. */
function acceptCase(p: Parser): boolean {
  if (p.accept('default')) return false;
  p.expect('case');
  return true;
}
