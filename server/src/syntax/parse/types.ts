import type { BasicLit, ChanTypeExpr, Expr, Field, Ident } from '../ast';
import type { Lexer } from '../lexer';
import { acceptHole, binary, parseExpr, unary } from './expressions';
import { parseLiteral } from './literals';
import type { Parser } from './parser';
import { parseSignature } from './signatures';

const typeStarters = new Set('name * [ ( func map chan <- struct interface omitted'.split(' '));

export function startsType({ kind }: Lexer): boolean {
  return typeStarters.has(kind);
}

export function parseType(p: Parser): Expr {
  const { kind, start } = p;
  if (kind === 'name' || kind === 'omitted') return acceptHole(p) ?? parseTypeName(p, p.name());
  if (kind === 'chan') return parseChannelType(p, undefined);
  p.next();
  switch (kind) {
    case '*': {
      const operand = parseType(p);
      return { kind: 'StarExpr', start, end: operand.end, operand };
    }
    case '(': {
      const operand = parseType(p);
      p.expect(')');
      return { kind: 'ParenExpr', start, end: p.previousEnd, operand };
    }
    case '[':
      return parseSequenceType(p, start);
    case 'map': {
      p.expect('[');
      const key = parseType(p);
      p.expect(']');
      const value = parseType(p);
      return { kind: 'MapTypeExpr', start, end: value.end, key, value };
    }
    case '<-':
      return parseChannelType(p, start);
    case 'func':
      return parseSignature(p, start);
    case 'struct': {
      p.expect('{');
      const fields = p.listUntil('}', ';', parseStructField);
      return { kind: 'StructTypeExpr', start, end: p.previousEnd, fields };
    }
    case 'interface': {
      p.expect('{');
      const elements = p.listUntil('}', ';', parseInterfaceElement);
      return { kind: 'InterfaceTypeExpr', start, end: p.previousEnd, elements };
    }
    default:
      return p.fail();
  }
}

/** The rest of `pkg.T[int]`, after its first name. */
export function parseTypeName(p: Parser, first: Ident): Expr {
  const { start } = first;
  let operand: Expr = first;
  if (p.accept('.')) {
    const name = p.name();
    operand = { kind: 'SelectorExpr', start, end: name.end, operand, name };
  }
  if (!p.accept('[')) return operand;
  const indices = p.at(']') ? p.fail() : p.listUntil(']', ',', parseType);
  return { kind: 'IndexExpr', start, end: p.previousEnd, operand, indices };
}

/** At `chan`. `arrow` is where a `<-` before it starts. */
export function parseChannelType(p: Parser, arrow: number | undefined): ChanTypeExpr {
  const start = arrow ?? p.start;
  p.expect('chan');
  let direction: ChanTypeExpr['direction'] = 'receive';
  if (arrow === undefined) direction = p.accept('<-') ? 'send' : 'both';
  const element = parseType(p);
  return { kind: 'ChanTypeExpr', start, end: element.end, direction, element };
}

/** A union of terms, as in an interface or after a type parameter. */
export function parseConstraint(p: Parser, first = parseTerm(p)): Expr {
  let union = first;
  while (p.accept('|')) union = binary('|', union, parseTerm(p));
  return union;
}

/** After a name: whether that is a field's or a parameter's, and so a type follows. `a [2]int` against `T[int]`. */
export function typeFollows(p: Parser): boolean {
  if (!p.at('[')) return startsType(p);
  const scout = p.scout();
  return scout.skip() && startsType(scout);
}

export function field(names: Ident[], type: Expr, tag?: BasicLit): Field {
  return { kind: 'Field', start: (names[0] ?? type).start, end: (tag ?? type).end, names, type, tag };
}

/** After the `[` of a slice or an array. */
function parseSequenceType(p: Parser, start: number): Expr {
  if (p.accept(']')) {
    const element = parseType(p);
    return { kind: 'SliceTypeExpr', start, end: element.end, element };
  }
  const dots: Expr = { kind: 'Ellipsis', start: p.start, end: p.end, element: undefined };
  return parseArrayType(p, start, p.accept('...') ? dots : p.within(false, parseExpr));
}

/** After the length. */
export function parseArrayType(p: Parser, start: number, length: Expr): Expr {
  p.expect(']');
  const element = parseType(p);
  return { kind: 'ArrayTypeExpr', start, end: element.end, length, element };
}

function parseTerm(p: Parser): Expr {
  const { start } = p;
  return p.accept('~') ? unary(start, '~', parseType(p)) : parseType(p);
}

function parseStructField(p: Parser): Field {
  // Fields that are left out count as one embedded field of unknown type.
  if (p.at('*') || p.at('omitted')) return field([], parseType(p), acceptTag(p));
  const names = p.list(parseName);
  const [first] = names as [Ident];
  const isEmbedded = names.length === 1 && !typeFollows(p);
  if (isEmbedded) return field([], parseTypeName(p, first), acceptTag(p));
  return field(names, parseType(p), acceptTag(p));
}

export function parseName(p: Parser): Ident {
  return p.name();
}

function acceptTag(p: Parser): BasicLit | undefined {
  return p.at('string') ? parseLiteral(p) : undefined;
}

function parseInterfaceElement(p: Parser): Field {
  if (!p.at('name')) return field([], parseConstraint(p));
  const name = p.name();
  if (p.at('(')) return field([name], parseSignature(p, p.start));
  return field([], parseConstraint(p, parseTypeName(p, name)));
}
