import type { Expr, Field, FieldList, FuncTypeExpr, Ident } from '../ast';
import type { Parser } from './parser';
import {
  field,
  parseConstraint,
  parseName,
  parseType,
  parseTypeName,
  startsType,
  typeFollows,
} from './types';

/** At the parameters. `start` is that of any `func` before them. */
export function parseSignature(p: Parser, start: number): FuncTypeExpr {
  const params = parseParameters(p);
  const results = parseResults(p);
  return { kind: 'FuncTypeExpr', start, end: p.previousEnd, params, results };
}

export function parseParameters(p: Parser): FieldList {
  const { start } = p;
  p.expect('(');
  const items = p.listUntil(')', ',', parseParameter);
  const isNamed = items.some(({ names }) => names.length > 0);
  return fieldList(start, p.previousEnd, isNamed ? groupNames(p, items) : items);
}

export function parseTypeParameters(p: Parser): FieldList {
  const { start } = p;
  p.expect('[');
  const fields = p.at(']') ? p.fail() : p.listUntil(']', ',', parseTypeParameter);
  return fieldList(start, p.previousEnd, fields);
}

export function fieldList(start: number, end: number, fields: Field[]): FieldList {
  return { kind: 'FieldList', start, end, fields };
}

function parseResults(p: Parser): FieldList | undefined {
  if (p.at('(')) return parseParameters(p);
  if (!startsType(p)) return undefined;
  const type = parseType(p);
  return fieldList(type.start, type.end, [field([], type)]);
}

/** A name on its own is taken for a type, until `groupNames` knows better. */
function parseParameter(p: Parser): Field {
  if (!p.at('name')) return field([], parseParameterType(p));
  const name = p.name();
  if (p.at('...') || typeFollows(p)) return field([name], parseParameterType(p));
  return field([], parseTypeName(p, name));
}

function parseParameterType(p: Parser): Expr {
  const { start } = p;
  if (!p.accept('...')) return parseType(p);
  const element = parseType(p);
  return { kind: 'Ellipsis', start, end: element.end, element };
}

/** Where any parameter has a name, all have: the `a` of `a, b int` is one. */
function groupNames(p: Parser, items: readonly Field[]): Field[] {
  const groups: Field[] = [];
  let waiting: Ident[] = [];
  for (const item of items) {
    if (item.names.length === 0 && item.type.kind !== 'BadExpr') {
      waiting.push(item.type.kind === 'Ident' ? item.type : p.fail());
    } else {
      groups.push(waiting.length === 0 ? item : field(waiting.concat(item.names), item.type));
      waiting = [];
    }
  }
  return waiting.length === 0 ? groups : p.fail();
}

function parseTypeParameter(p: Parser): Field {
  return field(p.list(parseName), parseConstraint(p));
}
