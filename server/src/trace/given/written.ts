/** Reads what the user typed as a parameter's value. */
import type { IrFunction } from '../../ir/ir';
import type { Expr } from '../../syntax/ast';
import { parseFile } from '../../syntax/file';
import { negated, toInteger } from '../../types/constant';
import type { ConstantValue, Entity, PackageName } from '../../types/entity';
import { FileImports } from '../../types/imports';
import { valueOfLiteral } from '../../types/literal';
import { lookupInPackage } from '../../types/package';
import { somePart } from '../../types/shape';
import { instantiate } from '../../types/substitute';
import type { Type } from '../../types/type';
import { anyType, lookupInUniverse, pointerTo, sliceOf } from '../../types/universe';

/** The message is the reason that the user is given. */
export class BadValue extends Error {}

/** Go has no bare `{1, 2}`, so the text is parsed as an element of a literal, where types may be left out. */
export function parseValue(text: string): Expr {
  const { declarations } = parseFile(
    '/value.go',
    `package p\nvar _ = T{${text.replace(/^&\s*\{/, '{')},\n}\n`,
  );
  const [declaration] = declarations;
  const node = declarations.length === 1 && !declaration?.hasErrors() ? declaration?.node() : undefined;
  const spec = node?.kind === 'GenDecl' ? node.specs[0] : undefined;
  const [outer, ...more] = spec?.kind === 'ValueSpec' ? spec.values : [];
  const [expr, ...others] = outer?.kind === 'CompositeLit' && more.length === 0 ? outer.elements : [];
  if (!expr || others.length > 0 || expr.kind === 'KeyValueExpr') {
    throw new BadValue(`${text} is not a Go literal.`);
  }
  return expr;
}

/** A literal, a named constant, or a number with a sign. `type` is that of a named constant. */
export function constantOf(fn: IrFunction, expr: Expr): { value: ConstantValue; type?: Type } | undefined {
  if (expr.kind === 'UnaryExpr' && expr.operator === '-') {
    const operand = constantOf(fn, expr.operand);
    const value = operand && negated(operand.value);
    return value && { ...operand, value };
  }
  if (expr.kind === 'UnaryExpr' && expr.operator === '+') {
    const operand = constantOf(fn, expr.operand);
    return operand && negated(operand.value) && operand;
  }
  if (expr.kind === 'BasicLit') {
    const value = valueOfLiteral(expr);
    return value && { value };
  }
  const entity = entityOf(fn, expr);
  return entity?.kind === 'constant' && entity.value ? { value: entity.value, type: entity.type } : undefined;
}

export function isTypeName(fn: IrFunction, expr: Expr): boolean {
  return entityOf(fn, expr)?.kind === 'type';
}

/** The type that an expression means in the function's signature. `count` is the length of a `[...]T`. */
export function writtenType(fn: IrFunction, expr: Expr, count = 0): Type {
  const inner = (part: Expr): Type => writtenType(fn, part);
  if (expr.kind === 'StarExpr') return pointerTo(inner(expr.operand));
  if (expr.kind === 'SliceTypeExpr') return sliceOf(inner(expr.element));
  if (expr.kind === 'MapTypeExpr') return { kind: 'map', key: inner(expr.key), element: inner(expr.value) };
  if (expr.kind === 'InterfaceTypeExpr' && expr.elements.length === 0) return anyType;
  if (expr.kind === 'StructTypeExpr' && expr.fields.length === 0) return { kind: 'struct', fields: [] };
  if (expr.kind === 'ArrayTypeExpr') {
    const length = expr.length.kind === 'Ellipsis' ? count : toInteger(constantOf(fn, expr.length)?.value);
    if (length === undefined || length < 0) throw new BadValue("An array's length must be a constant.");
    return { kind: 'array', length: Number(length), element: inner(expr.element) };
  }
  const name = expr.kind === 'IndexExpr' ? expr.operand : expr;
  const type = namedType(fn, name);
  const typeArgs = expr.kind === 'IndexExpr' ? expr.indices.map(inner) : [];
  const wanted = type.kind === 'named' ? type.typeParams.length : 0;
  if (typeArgs.length !== wanted) {
    throw new BadValue(`${spelling(name)} takes ${wanted} type argument${wanted === 1 ? '' : 's'}.`);
  }
  return type.kind === 'named' && wanted > 0 ? instantiate(type, typeArgs) : type;
}

function namedType(fn: IrFunction, expr: Expr): Type {
  if (expr.kind !== 'Ident' && expr.kind !== 'SelectorExpr') {
    throw new BadValue('Leave that type out, and write only the braces.');
  }
  const entity = entityOf(fn, expr);
  const type = typeInSignature(fn, spelling(expr)) ?? (entity?.kind === 'type' ? entity.type : undefined);
  if (!type) throw new BadValue(`There is no type ${spelling(expr)} here.`);
  return type;
}

/** This finds type parameters, and types that are declared in a function or a test file. */
function typeInSignature(fn: IrFunction, name: string): Type | undefined {
  let found: Type | undefined;
  const isIt = (part: Type): boolean => {
    if (part.kind === 'typeparam' && part.name === name) found = part;
    if (part.kind === 'named' && part.entity.name === name && part.entity.home?.pkg === fn.home.pkg) {
      found = part.origin;
    }
    return found !== undefined;
  };
  return fn.params.some(({ type }) => somePart(type, isIt)) ? found : undefined;
}

function entityOf({ home: { pkg, declaration } }: IrFunction, expr: Expr): Entity | undefined {
  if (expr.kind === 'Ident') return lookupInPackage(pkg, expr.name) ?? lookupInUniverse(expr.name);
  if (expr.kind !== 'SelectorExpr' || expr.operand.kind !== 'Ident') return undefined;
  const imports = [declaration.file, ...pkg.files].map((file) => new FileImports(pkg, file));
  const qualifier = expr.operand.name;
  const meantIn = (each: FileImports): PackageName | undefined =>
    each.any(qualifier) ?? each.leftOut(qualifier);
  const declaring = imports.find(meantIn);
  const imported = declaring && meantIn(declaring)?.pkg;
  return imported && lookupInPackage(imported, expr.name.name);
}

function spelling(expr: Expr): string {
  if (expr.kind === 'SelectorExpr') return `${spelling(expr.operand)}.${expr.name.name}`;
  return expr.kind === 'Ident' ? expr.name : '';
}
