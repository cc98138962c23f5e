import type { AssignStmt, Block, Expr, Ident, Stmt } from '../ast';
import { parseFor, parseIf, parseSelect, parseSwitch } from './control';
import { parseGenDecl } from './declarations';
import { parseExpr } from './expressions';
import type { Parser } from './parser';

/** By the token: `+=` is kept as `+`. */
const assignmentOperators = new Map<string, AssignStmt['operator']>([
  ['=', '='],
  [':=', ':='],
  ...(['+', '-', '*', '/', '%', '&', '|', '^', '&^', '<<', '>>'] as const).map(
    (operator) => [`${operator}=`, operator] as const,
  ),
]);

export function parseBlock(p: Parser): Block {
  const { start } = p;
  p.expect('{');
  const statements = parseStatements(p);
  p.expect('}');
  return { kind: 'Block', start, end: p.previousEnd, statements };
}

/** Up to the end of a block, a clause or the text. Empty statements are left out. */
export function parseStatements(p: Parser): Stmt[] {
  const statements: Stmt[] = [];
  while (!p.at('}') && !p.at('case') && !p.at('default') && !p.at('end')) {
    if (!p.at(';')) statements.push(parseStatement(p));
    if (!p.at('}') && !p.at('end')) p.expect(';');
  }
  return statements;
}

/** What may stand in a header too. `left` is what comes before its operator. */
export function parseSimpleStatement(p: Parser, left = p.list(parseExpr)): Stmt {
  const [first] = left as [Expr];
  const { start } = first;
  const operator = assignmentOperators.get(p.kind);
  if (operator) {
    p.next();
    return parseAssigned(p, left, operator);
  }
  if (left.length > 1) p.fail();
  const { kind, end } = p;
  if (kind === '++' || kind === '--') {
    p.next();
    return { kind: 'IncDecStmt', start, end, operator: kind, operand: first };
  }
  if (!p.accept('<-')) return { kind: 'ExprStmt', start, end: first.end, expression: first };
  const value = parseExpr(p);
  return { kind: 'SendStmt', start, end: value.end, channel: first, value };
}

/** After the operator. */
export function parseAssigned(p: Parser, left: Expr[], operator: AssignStmt['operator']): AssignStmt {
  const right = p.list(parseExpr);
  return { kind: 'AssignStmt', start: (left[0] as Expr).start, end: p.previousEnd, operator, left, right };
}

function parseStatement(p: Parser): Stmt {
  const { kind, start } = p;
  switch (kind) {
    case 'name': {
      const left = p.list(parseExpr);
      const [label] = left;
      const isLabel = label?.kind === 'Ident' && left.length === 1 && p.accept(':');
      return isLabel ? parseLabeled(p, label) : parseSimpleStatement(p, left);
    }
    case 'if':
      return parseIf(p);
    case 'return': {
      p.next();
      const results = endsStatement(p) ? [] : p.list(parseExpr);
      return { kind: 'ReturnStmt', start, end: p.previousEnd, results };
    }
    case 'for':
      return parseFor(p);
    case 'var':
    case 'const':
    case 'type':
      return parseGenDecl(p, kind);
    case 'switch':
      return parseSwitch(p);
    case 'select':
      return parseSelect(p);
    case 'defer':
    case 'go': {
      p.next();
      const call = parseExpr(p);
      return { kind: kind === 'go' ? 'GoStmt' : 'DeferStmt', start, end: call.end, call };
    }
    case 'break':
    case 'continue':
    case 'goto':
    case 'fallthrough': {
      p.next();
      const hasLabel = kind === 'goto' || (kind !== 'fallthrough' && p.at('name'));
      const label = hasLabel ? p.name() : undefined;
      return { kind: 'BranchStmt', start, end: p.previousEnd, keyword: kind, label };
    }
    case 'omitted':
      p.next();
      return { kind: 'BadStmt', start, end: p.previousEnd };
    case '{':
      return parseBlock(p);
    default:
      return parseSimpleStatement(p);
  }
}

function parseLabeled(p: Parser, label: Ident): Stmt {
  const statement = endsStatement(p) ? undefined : parseStatement(p);
  return { kind: 'LabeledStmt', start: label.start, end: p.previousEnd, label, statement };
}

function endsStatement(p: Parser): boolean {
  return p.at(';') || p.at('}') || p.at('end');
}
