import type { CallExpr } from '../../syntax/ast';
import { categoryOf, isInteger } from '../basics';
import type { ConstantValue } from '../entity';
import { runeBytes } from '../literal';
import { coreType } from '../shape';
import type { Signature, Type } from '../type';
import { unknownType } from '../universe';
import { assignTo, checkArguments } from './assignment';
import { checkBuiltin } from './builtins';
import type { Checker } from './checker';
import { inferFromCall } from './infer';
import { isGenericSignature, unknownOperand, valueOperand, type Operand } from './operand';
import { constantAs } from './untyped';

export function checkCall(checker: Checker, call: CallExpr): Operand {
  const callee = checker.operand(call.callee);
  if (callee.isType) return checkConversion(checker, call, callee.type);
  if (callee.entity?.kind === 'builtin') return checkBuiltin(checker, call, callee.entity.name);
  if (checker.postponed && !isGenericSignature(callee.type)) {
    checker.postpone(() => passArguments(checker, call, callee));
  } else {
    passArguments(checker, call, callee);
  }
  const signature = coreType(callee.type);
  return signature.kind === 'func' ? valueOperand(call, resultOf(signature)) : unknownOperand(call);
}

function passArguments(checker: Checker, call: CallExpr, callee: Operand): void {
  const args = checkArguments(checker, call.args);
  if (isGenericSignature(callee.type) || args.some((arg) => isGenericSignature(arg.type))) {
    inferFromCall(checker, callee, args, (signature, index) => parameterType(call, signature, index));
  }
  const signature = coreType(callee.type);
  if (signature.kind !== 'func') return;
  args.forEach((arg, index) => assignTo(checker, arg, parameterType(call, signature, index)));
}

export function parameterType(call: CallExpr, { params, variadic }: Signature, index: number): Type {
  if (!variadic || call.spread || index < params.length - 1) return params[index]?.type ?? unknownType;
  const packed = params.at(-1)?.type;
  return packed?.kind === 'slice' ? packed.element : unknownType;
}

function resultOf({ results }: Signature): Type {
  const [only] = results;
  if (only && results.length === 1) return only.type;
  return { kind: 'tuple', types: results.map((result) => result.type) };
}

function checkConversion(checker: Checker, call: CallExpr, type: Type): Operand {
  const [arg, ...extra] = checkArguments(checker, call.args);
  if (!arg || extra.length > 0) return valueOperand(call, type);
  const makesRune = categoryOf(type) === 'string' && isInteger(arg.type);
  const value = makesRune ? runeString(arg.value) : constantAs(arg.value, type);
  // A type parameter may stand for a string or a number, so a constant is converted from its default type.
  const keepsOwnType = makesRune || (type.kind === 'typeparam' && arg.value !== undefined);
  assignTo(checker, arg, keepsOwnType ? undefined : type);
  return valueOperand(call, type, type.kind === 'typeparam' ? undefined : value);
}

function runeString(code: ConstantValue | undefined): ConstantValue | undefined {
  return code?.kind === 'int' ? { kind: 'string', bytes: runeBytes(Number(code.value)) } : undefined;
}
