import type { BinaryOperator, CompositeLit, Expr, UnaryExpr } from '../ast';
import { parseLiteral } from './literals';
import type { Parser } from './parser';
import { parseBlock } from './statements';
import { parseSignature } from './signatures';
import { parseChannelType, parseType } from './types';

/** Written over broken code to make it parse as a name. It is no character, so no real name has it. */
export const HOLE = '\uFFFF';

/** Generated code joins thousands of strings. A longer sum than this is regrouped to keep the tree shallow. */
const LONGEST_NESTED_CONCATENATION = 32;

const precedences = new Map(
  ['||', '&&', '== != < <= > >=', '+ - | ^', '* / % << >> & &^'].flatMap((operators, index) =>
    operators.split(' ').map((operator) => [operator, index + 1] as const),
  ),
);

/** A type is an expression too: only name resolution can tell the two apart. */
export function parseExpr(p: Parser): Expr {
  return parseOperatorsAbove(p, 0);
}

export function binary(operator: BinaryOperator, left: Expr, right: Expr): Expr {
  return { kind: 'BinaryExpr', start: left.start, end: right.end, operator, left, right };
}

/** A hole, or the dots that stand for omitted code. */
export function acceptHole(p: Parser): Expr | undefined {
  const { start, end } = p;
  const isHole = p.accept('omitted') || (p.text.charAt(start) === HOLE && p.accept('name'));
  return isHole ? { kind: 'BadExpr', start, end } : undefined;
}

function parseOperatorsAbove(p: Parser, floor: number): Expr {
  let left = parseUnary(p);
  for (;;) {
    const precedence = precedences.get(p.kind) ?? 0;
    if (precedence <= floor) return left;
    const operator = p.kind as BinaryOperator;
    if (operator === '+') {
      const terms = [left];
      while (p.accept('+')) terms.push(parseOperatorsAbove(p, precedence));
      left = sumOf(terms);
    } else {
      p.next();
      left = binary(operator, left, parseOperatorsAbove(p, precedence));
    }
  }
}

function sumOf(terms: Expr[]): Expr {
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

function parseUnary(p: Parser): Expr {
  const { kind, start } = p;
  switch (kind) {
    case '*': {
      p.next();
      const operand = parseUnary(p);
      return { kind: 'StarExpr', start, end: operand.end, operand };
    }
    case '<-':
      p.next();
      return p.at('chan') ? parseArrowBeforeChannel(p, start) : unary(start, kind, parseUnary(p));
    case '&':
    case '!':
    case '-':
    case '+':
    case '^':
    case '~':
      p.next();
      return unary(start, kind, parseUnary(p));
    default:
      return parseSuffixes(p, parseOperand(p));
  }
}

export function unary(start: number, operator: UnaryExpr['operator'], operand: Expr): Expr {
  return { kind: 'UnaryExpr', start, end: operand.end, operator, operand };
}

/** `<-chan int` is a type, but `<-chan int(c)` receives from a conversion. */
function parseArrowBeforeChannel(p: Parser, arrow: number): Expr {
  const { start } = p;
  const channel = parseChannelType(p, arrow);
  if (!p.at('(')) return channel;
  return unary(arrow, '<-', parseSuffixes(p, { ...channel, start, direction: 'both' }));
}

function parseOperand(p: Parser): Expr {
  const { start } = p;
  switch (p.kind) {
    case 'name':
      return acceptHole(p) ?? p.name();
    case 'number':
    case 'string':
    case 'rune':
      return parseLiteral(p);
    case '(': {
      p.next();
      const operand = p.within(false, parseExpr);
      p.expect(')');
      return { kind: 'ParenExpr', start, end: p.previousEnd, operand };
    }
    case 'func': {
      p.next();
      const type = parseSignature(p, start);
      if (!p.at('{')) return type;
      const body = p.within(false, parseBlock);
      return { kind: 'FuncLit', start, end: body.end, type, body };
    }
    default:
      return parseType(p);
  }
}

function parseSuffixes(p: Parser, first: Expr): Expr {
  for (let operand = first; ;) {
    if (p.accept('.')) operand = parseSelection(p, operand);
    else if (p.accept('(')) operand = parseCall(p, operand);
    else if (p.accept('[')) operand = parseIndexOrSlice(p, operand);
    else if (p.at('{') && takesElements(p, operand)) operand = parseComposite(p, operand);
    else return operand;
  }
}

function parseSelection(p: Parser, operand: Expr): Expr {
  const { start } = operand;
  if (!p.accept('(')) {
    const name = p.name();
    return { kind: 'SelectorExpr', start, end: name.end, operand, name };
  }
  const isGuard = !p.typeGuard && p.accept('type');
  const type = isGuard ? operand : parseType(p);
  p.expect(')');
  const assertion: Expr = { kind: 'TypeAssertExpr', start, end: p.previousEnd, operand, type };
  if (isGuard) p.typeGuard = assertion;
  return assertion;
}

function parseCall(p: Parser, callee: Expr): Expr {
  let spread = false;
  const args = p.listUntil(')', ',', () => {
    const arg = spread ? p.fail() : parseExpr(p);
    spread = p.accept('...');
    return arg;
  });
  return { kind: 'CallExpr', start: callee.start, end: p.previousEnd, callee, args, spread };
}

function parseIndexOrSlice(p: Parser, operand: Expr): Expr {
  const { start } = operand;
  const low = p.at(':') ? undefined : p.within(false, parseExpr);
  if (low && !p.at(':')) {
    if (!p.at(']')) p.expect(',');
    const indices = [low].concat(p.listUntil(']', ',', parseExpr));
    return { kind: 'IndexExpr', start, end: p.previousEnd, operand, indices };
  }
  p.next();
  const high = p.at(']') ? undefined : p.within(false, parseExpr);
  const max = p.accept(':') ? p.within(false, parseExpr) : undefined;
  p.expect(']');
  return { kind: 'SliceExpr', start, end: p.previousEnd, operand, low, high, max };
}

function takesElements(p: Parser, { kind }: Expr): boolean {
  switch (kind) {
    case 'Ident':
    case 'SelectorExpr':
    case 'IndexExpr':
      return !p.inHeader;
    default:
      return (
        kind === 'SliceTypeExpr' ||
        kind === 'MapTypeExpr' ||
        kind === 'ArrayTypeExpr' ||
        kind === 'StructTypeExpr'
      );
  }
}

function parseComposite(p: Parser, type: Expr | undefined): CompositeLit {
  const start = type?.start ?? p.start;
  p.next();
  const elements = p.listUntil('}', ',', parseElement);
  return { kind: 'CompositeLit', start, end: p.previousEnd, type, elements };
}

function parseElement(p: Parser): Expr {
  const key = parseKeyOrValue(p);
  if (!p.accept(':')) return key;
  const value = parseKeyOrValue(p);
  return { kind: 'KeyValueExpr', start: key.start, end: value.end, key, value };
}

function parseKeyOrValue(p: Parser): Expr {
  return p.at('{') ? parseComposite(p, undefined) : parseExpr(p);
}
