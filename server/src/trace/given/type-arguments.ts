/** The type arguments of a generic function that is traced without a caller. */
import type { IrFunction } from '../../ir/ir';
import { sameStructure } from '../../types/identity';
import { implementsInterface } from '../../types/members';
import { constraintOf, coreType, somePart } from '../../types/shape';
import { substitute } from '../../types/substitute';
import type { Type, TypeParam } from '../../types/type';
import { basic, pointerTo } from '../../types/universe';
import type { Instance, Program } from '../machine/program';
import { BadValue, parseValue, writtenType } from './written';

/**
 * They are those that the types of the user's literals imply. With `invents`, the others are made up. The
 * function stays generic unless all are found.
 */
export function rootInstance(program: Program, texts: readonly string[], invents: boolean): Instance {
  const { root } = program;
  const params = typeParamsOf(root);
  if (params.length === 0) return program.instance(root);
  const bound = new Map<TypeParam, Type>();
  root.params.forEach(({ type }, index) => {
    const written = typeOfLiteral(root, texts[index] ?? '');
    if (written) unify(type, written, bound);
  });
  if (invents) for (const param of params) if (!bound.has(param)) bindExample(param, bound);
  const found = params.flatMap((param) => bound.get(param) ?? []);
  if (found.length < params.length) return program.instance(root);
  // An argument such as `[]E` names another parameter.
  const args = found.map((type) => substitute(type, params, found));
  return args.some(isGeneric) ? program.instance(root) : program.instance(root, params, args);
}

function typeParamsOf({ func, parent }: IrFunction): readonly TypeParam[] {
  if (parent) return typeParamsOf(parent);
  return func ? [...func.receiverTypeParams, ...func.type.typeParams] : [];
}

function isGeneric(type: Type): boolean {
  return somePart(type, ({ kind }) => kind === 'typeparam');
}

function typeOfLiteral(fn: IrFunction, text: string): Type | undefined {
  try {
    const expr = parseValue(text);
    const literal = expr.kind === 'UnaryExpr' && expr.operator === '&' ? expr.operand : expr;
    if (literal.kind !== 'CompositeLit' || !literal.type) return undefined;
    const type = writtenType(fn, literal.type, literal.elements.length);
    return literal === expr ? type : pointerTo(type);
  } catch (error) {
    // The reason is given when the value is made.
    if (error instanceof BadValue) return undefined;
    throw error;
  }
}

function unify(declared: Type, written: Type, bound: Map<TypeParam, Type>): boolean {
  if (declared.kind !== 'typeparam') return sameStructure(declared, written, (a, b) => unify(a, b, bound));
  if (bound.has(declared) || isGeneric(written)) return true;
  const core = coreType(declared);
  const fits = isGeneric(core)
    ? unify(core, coreType(written), bound)
    : implementsInterface(written, constraintOf(declared));
  if (fits !== false) bound.set(declared, written);
  return true;
}

function bindExample(param: TypeParam, bound: Map<TypeParam, Type>): void {
  const constraint = constraintOf(param);
  const plain = param.name.startsWith('K')
    ? [basic('string'), basic('int')]
    : [basic('int'), basic('string')];
  const fitting = plain.find((type) => implementsInterface(type, constraint));
  const ofTerms = constraint.methods.length === 0 ? constraint.terms?.[0]?.type : undefined;
  // An interface of methods alone satisfies itself.
  const itself = constraint.terms ? undefined : param.constraint;
  const type = fitting ?? ofTerms ?? itself;
  if (type) bound.set(param, type);
}
