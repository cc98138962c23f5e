import type {
  Expr,
  Field,
  FieldList,
  FuncTypeExpr,
  Ident,
  InterfaceTypeExpr,
  Span,
  StructTypeExpr,
} from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { toInteger } from '../constant';
import type { Func, Variable } from '../entity';
import { interfaceOf } from '../interface';
import type { Lazy } from '../lazy';
import { stringBytes } from '../literal';
import { underlying } from '../shape';
import type { InterfaceType, Signature, StructType, Term, Type, TypeParam, UnderlyingType } from '../type';
import { pointerTo, sliceOf, unknownType } from '../universe';
import { newVariable } from '../variable';
import type { Checker } from './checker';
import { resolveContents } from './containment';
import { instantiateType } from './indexing';
import { settleAsIndex } from './untyped';

/** The types of a declaration's own fields and parameters wait until they are used; nested ones do not. */
type Timing = 'now' | 'on use';

interface SignatureOptions {
  readonly scope?: Span;
  readonly typeParams?: readonly TypeParam[];
  readonly timing?: Timing;
}

export function resolveType(checker: Checker, expr: Expr): Type {
  if (expr.kind === 'Ident' || expr.kind === 'SelectorExpr') {
    const operand = checker.operand(expr);
    if (operand.isType) return operand.type;
  }
  const type = buildType(checker, expr);
  checker.records.setDenotedType(expr, type);
  return type;
}

/** The underlying type of `type Name expr`. */
export function resolveDefinition(checker: Checker, expr: Expr): UnderlyingType {
  if (expr.kind !== 'StructTypeExpr' && expr.kind !== 'InterfaceTypeExpr') {
    const type = resolveType(checker, expr);
    return type.kind === 'typeparam' ? unknownType : resolveContents(underlying(type));
  }
  const shape =
    expr.kind === 'StructTypeExpr'
      ? buildStruct(checker, expr, 'on use')
      : buildInterface(checker, expr, 'on use');
  checker.records.setDenotedType(expr, shape);
  return shape;
}

/** `~int | string` is short for an interface of that union. */
export function resolveConstraint(checker: Checker, expr: Expr): Type {
  const isUnion = expr.kind === 'BinaryExpr' || expr.kind === 'UnaryExpr';
  if (!isUnion) return resolveType(checker, expr);
  const constraint = interfaceOf([], [resolveUnion(checker, expr)]);
  checker.records.setDenotedType(expr, constraint);
  return constraint;
}

export function resolveSignature(
  checker: Checker,
  expr: FuncTypeExpr,
  options: SignatureOptions = {},
): Signature {
  const signature: Signature = {
    kind: 'func',
    typeParams: options.typeParams ?? [],
    params: resolveParameters(checker, expr.params, 'param', options),
    results: resolveParameters(checker, expr.results, 'result', options),
    variadic: expr.params.fields.at(-1)?.type.kind === 'Ellipsis',
  };
  checker.records.setDenotedType(expr, signature);
  return signature;
}

export function resolveParameters(
  checker: Checker,
  list: FieldList | undefined,
  role: 'receiver' | 'param' | 'result',
  { scope, timing }: SignatureOptions,
): Variable[] {
  const variables: Variable[] = [];
  for (const field of list?.fields ?? []) {
    const type = timing === 'on use' ? lazyType(checker, field.type) : resolveType(checker, field.type);
    if (field.names.length === 0) variables.push(newVariable(role, undefined, checker.home, type, { scope }));
    for (const name of field.names) {
      const variable = newVariable(role, name, checker.home, type, { scope });
      checker.records.setEntity(name, variable);
      variables.push(variable);
    }
  }
  return variables;
}

export function lazyType(checker: Checker, expr: Expr): Lazy<Type> {
  return checker.lazy<Type>(() => resolveType(checker, expr), unknownType);
}

function buildType(checker: Checker, expr: Expr): Type {
  switch (expr.kind) {
    case 'ParenExpr':
      return resolveType(checker, expr.operand);
    case 'StarExpr':
      return pointerTo(resolveType(checker, expr.operand));
    case 'IndexExpr':
      return instantiateType(checker, expr, checker.operand(expr.operand));
    case 'SliceTypeExpr':
    case 'Ellipsis':
      return sliceOf(expr.element ? resolveType(checker, expr.element) : unknownType);
    case 'ArrayTypeExpr':
      return {
        kind: 'array',
        length: lengthOf(checker, expr.length),
        element: resolveType(checker, expr.element),
      };
    case 'MapTypeExpr':
      return { kind: 'map', key: resolveType(checker, expr.key), element: resolveType(checker, expr.value) };
    case 'ChanTypeExpr':
      return { kind: 'chan', direction: expr.direction, element: resolveType(checker, expr.element) };
    case 'StructTypeExpr':
      return buildStruct(checker, expr, 'now');
    case 'InterfaceTypeExpr':
      return buildInterface(checker, expr, 'now');
    case 'FuncTypeExpr':
      return resolveSignature(checker, expr);
    default:
      return unknownType;
  }
}

function lengthOf(checker: Checker, expr: Expr): number | undefined {
  const operand = checker.value(expr);
  settleAsIndex(checker, operand);
  const length = Number(toInteger(operand.value));
  return Number.isInteger(length) && length >= 0 ? length : undefined;
}

function buildStruct(checker: Checker, expr: StructTypeExpr, timing: Timing): StructType {
  return { kind: 'struct', fields: expr.fields.flatMap((field) => buildFields(checker, field, timing)) };
}

function buildFields(checker: Checker, field: Field, timing: Timing): Variable[] {
  const type =
    timing === 'now'
      ? resolveType(checker, field.type)
      : checker.lazy<Type>(() => resolveContents(resolveType(checker, field.type)), unknownType);
  const tag = field.tag && stringBytes(field.tag.text);
  if (field.names.length === 0) {
    return [newVariable('field', baseNameOf(field.type), checker.home, type, { tag, embedded: true })];
  }
  return field.names.map((name) => {
    const variable = newVariable('field', name, checker.home, type, { tag });
    checker.records.setEntity(name, variable);
    return variable;
  });
}

/** The `T` of `*p.T[int]`. */
function baseNameOf(expr: Expr): Ident | undefined {
  if (expr.kind === 'StarExpr' || expr.kind === 'IndexExpr') return baseNameOf(expr.operand);
  if (expr.kind === 'SelectorExpr') return expr.name;
  return expr.kind === 'Ident' ? expr : undefined;
}

function buildInterface(checker: Checker, expr: InterfaceTypeExpr, timing: Timing): InterfaceType {
  const methods: Func[] = [];
  const unions: Term[][] = [];
  for (const { names, type } of expr.elements) {
    const [ident] = names;
    if (!ident || type.kind !== 'FuncTypeExpr') {
      unions.push(resolveUnion(checker, type));
      continue;
    }
    const method: Func = {
      kind: 'func',
      name: ident.name,
      ident,
      home: checker.home,
      type: resolveSignature(checker, type, { timing }),
      receiver: undefined,
      receiverTypeParams: [],
      abstract: true,
      memos: undefined,
    };
    checker.records.setEntity(ident, method);
    methods.push(method);
  }
  return interfaceOf(methods, unions);
}

function resolveUnion(checker: Checker, expr: Expr): Term[] {
  const inner = unparen(expr);
  if (inner.kind === 'BinaryExpr') {
    return [...resolveUnion(checker, inner.left), ...resolveUnion(checker, inner.right)];
  }
  if (inner.kind === 'UnaryExpr') return [{ tilde: true, type: resolveType(checker, inner.operand) }];
  return [{ tilde: false, type: resolveType(checker, expr) }];
}
