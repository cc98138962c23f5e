import type { Expr, FieldList, FuncDecl, GenDecl, Ident, Spec, TypeSpec } from '../ast';
import { binary, parseExpr } from './expressions';
import type { Parser } from './parser';
import { fieldList, parseParameters, parseSignature, parseTypeParameters } from './signatures';
import { field, parseArrayType, parseName, parseType, startsType } from './types';

/** All of a function but its body. */
export function parseFuncDecl(p: Parser): FuncDecl {
  const { start } = p;
  p.expect('func');
  const receiver = p.at('(') ? parseParameters(p) : undefined;
  const name = p.name();
  const typeParams = p.at('[') ? parseTypeParameters(p) : undefined;
  const type = parseSignature(p, p.start);
  return { kind: 'FuncDecl', start, end: type.end, receiver, name, typeParams, type };
}

const specParsers = { var: parseVariableSpec, const: parseValueSpec, type: parseTypeSpec };

export function parseGenDecl(p: Parser, keyword: GenDecl['keyword']): GenDecl {
  const { start } = p;
  const parseSpec: (parser: Parser) => Spec = specParsers[keyword];
  p.next();
  const specs = p.accept('(') ? p.listUntil(')', ';', parseSpec) : [parseSpec(p)];
  return { kind: 'GenDecl', start, end: p.previousEnd, keyword, specs };
}

function parseVariableSpec(p: Parser): Spec {
  const spec = parseValueSpec(p);
  return spec.type || spec.values.length > 0 ? spec : p.fail();
}

function parseValueSpec(p: Parser): Extract<Spec, { kind: 'ValueSpec' }> {
  const { start } = p;
  const names = p.list(parseName);
  const type = startsType(p) ? parseType(p) : undefined;
  const values = p.accept('=') ? p.list(parseExpr) : [];
  return { kind: 'ValueSpec', start, end: p.previousEnd, names, type, values };
}

function parseTypeSpec(p: Parser): TypeSpec {
  const name = p.name();
  const brackets = p.at('[') ? parseBrackets(p) : undefined;
  const typeParams = brackets?.kind === 'FieldList' ? brackets : undefined;
  const sequence = brackets?.kind === 'FieldList' ? undefined : brackets;
  const alias = !sequence && p.accept('=');
  const type = sequence ?? parseType(p);
  return { kind: 'TypeSpec', start: name.start, end: type.end, name, typeParams, alias, type };
}

/** What follows `type T`: its type parameters, or the whole of a slice or array type. */
function parseBrackets(p: Parser): FieldList | Expr {
  const scout = p.scout();
  scout.next();
  if (!scout.accept('name')) return parseType(p);
  if (!scout.at('*') && !scout.at('(')) {
    return startsType(scout) || scout.at(',') || scout.at('~') ? parseTypeParameters(p) : parseType(p);
  }
  const afterName = scout.start;
  while (!scout.at(',') && !scout.at(']') && !scout.at('end') && scout.skip());
  return scout.at(',') ? parseTypeParameters(p) : parseLengthOrParameter(p, afterName);
}

/** Go reads `[P *C]` and `[P (C)]` as an array's length, unless a part of them can only be a type. */
function parseLengthOrParameter(p: Parser, afterName: number): FieldList | Expr {
  const { start } = p;
  p.next();
  const length = parseExpr(p);
  const [name, constraint] = splitName(length, afterName) ?? [];
  if (!name || !constraint || !hasTypeLiteral(constraint)) return parseArrayType(p, start, length);
  p.expect(']');
  return fieldList(start, p.previousEnd, [field([name], constraint)]);
}

/** Takes `P * C | D` apart as `P` and `*C | D`, which starts at `start`. */
function splitName(expr: Expr, start: number): [Ident, Expr] | undefined {
  const { end } = expr;
  if (expr.kind === 'CallExpr' && expr.callee.kind === 'Ident' && expr.args[0]) {
    return [expr.callee, { kind: 'ParenExpr', start, end, operand: expr.args[0] }];
  }
  if (expr.kind !== 'BinaryExpr') return undefined;
  if (expr.left.kind === 'Ident') return [expr.left, { kind: 'StarExpr', start, end, operand: expr.right }];
  const left = expr.operator === '|' ? splitName(expr.left, start) : undefined;
  return left && [left[0], binary('|', left[1], expr.right)];
}

function hasTypeLiteral(expr: Expr): boolean {
  if (expr.kind === 'StarExpr' || expr.kind === 'ParenExpr') return hasTypeLiteral(expr.operand);
  if (expr.kind === 'BinaryExpr') return hasTypeLiteral(expr.left) || hasTypeLiteral(expr.right);
  return expr.kind === 'UnaryExpr' ? expr.operator === '~' : expr.kind.endsWith('TypeExpr');
}
