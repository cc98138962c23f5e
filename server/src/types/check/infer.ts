/** Infers the type arguments of generic functions, from a call's arguments or from what one is assigned to. */
import type { Expr } from '../../syntax/ast';
import { defaultType, isUntyped, isUntypedNil, widerUntyped } from '../basics';
import { coreType, hasUnknown, somePart } from '../shape';
import { renamed, substituteSignature } from '../substitute';
import type { Signature, Type, TypeParam } from '../type';
import { unknownType } from '../universe';
import type { Checker } from './checker';
import { isGenericSignature, type Operand } from './operand';
import { Unifier } from './unifier';

/** One use of a generic function, with parameters of its own: in a recursive call the declared ones are taken. */
interface Use {
  readonly operand: Operand;
  readonly params: readonly TypeParam[];
  readonly signature: Signature;
}

interface Passing {
  readonly target: Type;
  readonly source: Type;
}

/** Instantiates the callee and the arguments, as far as they are generic. */
export function inferFromCall(
  checker: Checker,
  callee: Operand,
  args: readonly Operand[],
  targetOf: (signature: Signature, index: number) => Type,
): void {
  const uses = [callee, ...args].flatMap(useOf);
  if (uses.length === 0) return;
  const typeOf = (operand: Operand): Type =>
    uses.find((use) => use.operand === operand)?.signature ?? operand.type;
  const signature = coreType(typeOf(callee));
  const passings = args.map((arg, index) => ({
    target: signature.kind === 'func' ? targetOf(signature, index) : unknownType,
    source: typeOf(arg),
  }));
  solve(checker, uses, passings);
}

export function inferFromTarget(checker: Checker, operand: Operand, target: Type | undefined): void {
  const uses = useOf(operand);
  const passings = uses.map((use) => ({ target: target ?? unknownType, source: use.signature }));
  solve(checker, uses, passings);
}

/** Gives a generic function its type arguments, and records the result down to its name. */
export function instantiateFunction(checker: Checker, operand: Operand, typeArgs: readonly Type[]): void {
  if (!isGenericSignature(operand.type)) return;
  const { records } = checker;
  const { typeParams } = operand.type;
  operand.type = substituteSignature(operand.type, typeParams, typeArgs);
  let expr: Expr = operand.expr;
  while (expr.kind === 'ParenExpr' || expr.kind === 'IndexExpr') {
    records.setValueType(expr, operand.type);
    expr = expr.operand;
  }
  if (expr.kind === 'SelectorExpr') {
    records.setValueType(expr, operand.type);
    const selection = records.selectionOf(expr);
    if (selection?.kind === 'method') {
      const signature = substituteSignature(selection.signature, typeParams, typeArgs);
      records.setSelection(expr, { ...selection, signature });
    }
    expr = expr.name;
  }
  records.setValueType(expr, operand.type);
  if (expr.kind === 'Ident') records.setTypeArgs(expr, typeArgs);
}

function useOf(operand: Operand): Use[] {
  if (!isGenericSignature(operand.type)) return [];
  const params = renamed(operand.type.typeParams);
  return [{ operand, params, signature: substituteSignature(operand.type, operand.type.typeParams, params) }];
}

function solve(checker: Checker, uses: readonly Use[], passings: readonly Passing[]): void {
  const unifier = new Unifier(uses.flatMap((use) => use.params));
  for (const { operand, params } of uses) {
    params.forEach((param, index) => {
      const written = operand.typeArgs?.[index];
      if (written) unifier.fix(param, written);
    });
  }
  for (const { target, source } of passings) {
    if (!isUntyped(source) && !isUntypedNil(source)) unifier.assign(target, source);
  }
  unifier.applyConstraints();
  useUntypedConstants(unifier, passings);
  const solution = unifier.solution();
  for (const { operand, params } of uses) {
    instantiateFunction(checker, operand, solution.splice(0, params.length));
  }
}

/** Constants decide a parameter that nothing else does, unless an unresolved argument might have. */
function useUntypedConstants(unifier: Unifier, passings: readonly Passing[]): void {
  const kinds = new Map<Type, Type>();
  for (const { target, source } of passings) {
    if (!isUntyped(source) || !unifier.isOpen(target)) continue;
    kinds.set(target, widerUntyped(kinds.get(target) ?? source, source));
  }
  if (kinds.size === 0) return;
  const unresolved = passings.filter(({ source }) => hasUnknown(source));
  for (const [param, kind] of kinds) {
    if (!unresolved.some(({ target }) => dependsOn(target, param))) unifier.fix(param, defaultType(kind));
  }
}

function dependsOn(type: Type, param: Type): boolean {
  const isParam = (part: Type): boolean => part === param;
  return somePart(
    type,
    (part) => isParam(part) || (part.kind === 'typeparam' && somePart(part.constraint, isParam)),
  );
}
