import type { BinaryExpr, Expr } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import { defaultType } from '../types/basics';
import { identical } from '../types/identity';
import { underlying } from '../types/shape';
import type { Type } from '../types/type';
import { basic } from '../types/universe';
import type { Change } from './change';
import { isPostfixOperand } from './indirection';
import { freshName, isPredeclaredAt, nameAfter } from './scope';
import type { Site } from './site';
import { builtin, spellType } from './spell';
import { anchorForEvaluating, declareBefore } from './statements';
import { hasNewOfValue } from './versions';

const literalTypes = {
  int: 'int',
  float: 'float64',
  imaginary: 'complex128',
  rune: 'int32',
  string: 'string',
} as const;

export function canUseNew(site: Site, offset: number): boolean {
  return hasNewOfValue(site) && isPredeclaredAt(site, 'new', offset);
}

/** Turns a value into a pointer to a new copy of it: `new(expr)`, or before Go 1.26 a variable's address. */
export function pointToCopy(
  change: Change,
  site: Site,
  expr: Expr,
  type: Type | undefined,
  wish = 'value',
): void {
  if (type && site.isNil(expr)) {
    change.replace(
      site,
      expr,
      `${builtin(site, expr.start, 'new')}(${spellType(change, site, expr.start, type)})`,
    );
    return;
  }
  const [open, close] = conversionTo(change, site, expr, type);
  if (canUseNew(site, expr.start)) {
    change.wrap(site, expr, `new(${open}`, `${close})`);
    return;
  }
  const anchor = anchorForEvaluating(change, site, expr);
  const name = freshName(change, site, anchor.list, nameAfter(expr, wish), wish, 'value');
  declareBefore(change, site, anchor, `${name} := ${open}${site.text(unparen(expr))}${close}`);
  change.replace(site, expr, isPostfixOperand(site, expr) ? name : `&${name}`);
}

/** An expression that allocates a zero value: `&T{}` for a struct, else `new(T)`. */
export function spellAllocation(change: Change, site: Site, offset: number, type: Type): string {
  const text = spellType(change, site, offset, type);
  const isStruct = type.kind !== 'typeparam' && underlying(type).kind === 'struct';
  return isStruct ? `&${text}{}` : `${builtin(site, offset, 'new')}(${text})`;
}

function conversionTo(change: Change, site: Site, expr: Expr, type: Type | undefined): [string, string] {
  const own = typeOnItsOwn(site, unparen(expr));
  if (!type || (own && identical(own, type))) return ['', ''];
  const text = spellType(change, site, expr.start, type);
  return [/^(\*|<-|func\b)/.test(text) ? `(${text})(` : `${text}(`, ')'];
}

/** The checker gives an untyped constant the type of its context, which it is about to leave. */
function typeOnItsOwn(site: Site, expr: Expr): Type | undefined {
  if (expr.kind === 'BasicLit') return basic(literalTypes[expr.literal]);
  const name = expr.kind === 'SelectorExpr' ? expr.name : expr;
  const entity = name.kind === 'Ident' ? site.info.entityOf(name) : undefined;
  if (entity?.kind === 'constant') return defaultType(entity.type);
  if (expr.kind === 'BinaryExpr') return typeOfOperation(site, expr);
  const keepsType = expr.kind === 'UnaryExpr' && expr.operator !== '&' && expr.operator !== '<-';
  return keepsType ? typeOnItsOwn(site, unparen(expr.operand)) : site.info.typeOf(expr);
}

/** Undefined for constants of different kinds, which then get a conversion that is at worst needless. */
function typeOfOperation(site: Site, { left, operator, right }: BinaryExpr): Type | undefined {
  if (['==', '!=', '<', '<=', '>', '>='].includes(operator)) return basic('bool');
  const [leftType, rightType] = [left, right].map((operand) => typeOnItsOwn(site, unparen(operand)));
  if (operator === '<<' || operator === '>>' || !site.info.constantOf(left)) return leftType;
  if (!site.info.constantOf(right)) return rightType;
  return leftType && rightType && identical(leftType, rightType) ? leftType : undefined;
}
