import type { CallExpr } from '../syntax/ast';
import { coreType, isInterface } from '../types/shape';
import type { Signature, Type } from '../types/type';
import { unknownType } from '../types/universe';
import type { Builder } from './builder';
import { builtinName } from './builtin-name';
import { isEffectBuiltin, lowerEffectBuiltin, lowerValueBuiltin } from './builtins';
import { lowerTuple, lowerValue } from './expressions';
import type { Call, Callee, Local, Value } from './ir';
import { assignedTo, isUntypedNil, loadLocal, unknown, zero } from './make';
import { possibleGlobalsFor } from './unparsed';
import { inCallOrder } from './order';

/** A call or conversion that gives one value. */
export function lowerCallValue(b: Builder, node: CallExpr): Value {
  if (b.info.isType(node.callee)) return lowerConversion(b, node);
  const builtin = builtinName(b.info, node);
  if (builtin && !isEffectBuiltin(builtin)) return inCallOrder(b, lowerValueBuiltin(b, node, builtin));
  const [result] = lowerCall(b, node, 'call', 1);
  return result ? loadLocal(result, node) : unknown([], node);
}

/** `wanted` is the number of results to give a callee whose signature is unknown. */
export function lowerCall(b: Builder, node: CallExpr, mode: Call['mode'], wanted: number): readonly Local[] {
  const builtin = builtinName(b.info, node);
  if (builtin && isEffectBuiltin(builtin)) return lowerEffectBuiltin(b, node, builtin, mode);
  if (builtin || b.info.isType(node.callee)) return [b.hold(lowerCallValue(b, node))];

  const func = lowerValue(b, node.callee);
  const signature = coreType(func.type);
  const written = lowerArguments(b, node);
  const fitted = signature.kind === 'func' ? fitArguments(node, written, signature) : undefined;
  const resultTypes =
    signature.kind === 'func'
      ? signature.results.map(({ type }) => type)
      : Array<Type>(wanted).fill(unknownType);
  const results = mode === 'call' ? resultTypes.map((type) => b.temporary(type, node)) : [];
  if (fitted) {
    const args = func.kind === 'methodValue' ? [func.receiver, ...fitted] : fitted;
    b.emit({ kind: 'call', node, mode, callee: calleeOf(func), args, results });
  } else {
    const callee = {
      kind: 'indirect',
      value: unknown([func, ...possibleGlobalsFor(b, node)], node.callee),
    } as const;
    b.emit({ kind: 'call', node, mode, callee, args: written, results });
  }
  return results;
}

/** The arguments as written, with `f(g())` spread out. */
export function lowerArguments(b: Builder, node: CallExpr): Value[] {
  const [only] = node.args;
  const type = only && node.args.length === 1 ? b.info.typeOf(only) : undefined;
  if (only && type?.kind === 'tuple') return lowerTuple(b, only, type.types.length);
  return node.args.map((arg) => lowerValue(b, arg));
}

function calleeOf(func: Value): Callee {
  if (func.kind === 'function') return func;
  return func.kind === 'methodValue' ? func.method : { kind: 'indirect', value: func };
}

/** One argument per parameter, or undefined if their number is wrong. */
function fitArguments(
  node: CallExpr,
  written: Value[],
  { params, variadic }: Signature,
): Value[] | undefined {
  const rest = variadic && !node.spread ? params.at(-1) : undefined;
  const fixed = rest ? params.length - 1 : params.length;
  if (rest ? written.length < fixed : written.length !== fixed) return undefined;
  const args = written
    .slice(0, fixed)
    .map((arg, index) => assignedTo(arg, params[index]?.type ?? unknownType));
  if (rest) args.push(packArguments(node, written.slice(fixed), rest.type));
  return args;
}

function packArguments(node: CallExpr, values: Value[], type: Type): Value {
  if (values.length === 0) return zero(type, node);
  const element = type.kind === 'slice' ? type.element : unknownType;
  const parts = values.map((value, index) => ({ index, value: assignedTo(value, element) }));
  return { kind: 'sliceLiteral', type, node, length: parts.length, parts, implicit: true };
}

function lowerConversion(b: Builder, node: CallExpr): Value {
  const type = b.info.typeOf(node.callee);
  const operands = lowerArguments(b, node);
  const [operand] = operands;
  if (!operand || operands.length > 1) return unknown(operands, node, type);
  if (isUntypedNil(operand)) return zero(type, node);
  const boxes = isInterface(type) && !isInterface(operand.type);
  return boxes
    ? { kind: 'box', type, node, operand, implicit: false }
    : { kind: 'convert', type, node, operand };
}
