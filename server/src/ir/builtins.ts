import type { CallExpr } from '../syntax/ast';
import { coreType } from '../types/shape';
import { anyType, unknownType } from '../types/universe';
import type { Builder } from './builder';
import { lowerArguments } from './calls';
import { lowerValue } from './expressions';
import type { BuiltinCallee, Call, Local, Value } from './ir';
import { assignedTo, unknown, zero } from './make';

type EffectBuiltin = BuiltinCallee['name'];

const EFFECT_BUILTINS = new Set(['copy', 'delete', 'clear', 'close', 'print', 'println', 'panic', 'recover']);

export function isEffectBuiltin(name: string): name is EffectBuiltin {
  return EFFECT_BUILTINS.has(name);
}

export function lowerEffectBuiltin(
  b: Builder,
  node: CallExpr,
  name: EffectBuiltin,
  mode: Call['mode'],
): Local[] {
  const args = lowerArguments(b, node);
  const [first, second] = args;
  const container = first && coreType(first.type);
  if (name === 'panic' && first) args[0] = assignedTo(first, anyType);
  if (name === 'delete' && second && container?.kind === 'map') args[1] = assignedTo(second, container.key);
  const hasResult = mode === 'call' && (name === 'copy' || name === 'recover');
  const results = hasResult ? [b.temporary(b.info.typeOf(node), node)] : [];
  b.emit({ kind: 'call', node, mode, callee: { kind: 'builtin', name }, args, results });
  if (name === 'panic' && mode === 'call') b.terminate({ kind: 'unreachable' });
  return results;
}

export function lowerValueBuiltin(b: Builder, node: CallExpr, name: string): Value {
  const type = b.info.typeOf(node);
  switch (name) {
    case 'new':
      return lowerNew(b, node);
    case 'make':
      return { kind: 'make', type, node, sizes: node.args.slice(1).map((size) => lowerValue(b, size)) };
    case 'append':
      return lowerAppend(b, node);
    default:
      return { kind: 'intrinsic', type, node, name, operands: lowerArguments(b, node) };
  }
}

function lowerNew(b: Builder, node: CallExpr): Value {
  const type = b.info.typeOf(node);
  const [arg] = node.args;
  if (!arg) return unknown([], node);
  const initial = b.info.isType(arg) ? zero(b.info.typeOf(arg), arg) : lowerValue(b, arg);
  return { kind: 'allocate', type, node, initial };
}

function lowerAppend(b: Builder, node: CallExpr): Value {
  const type = b.info.typeOf(node);
  const [base, ...rest] = lowerArguments(b, node);
  if (!base) return unknown([], node);
  if (node.spread) {
    const spread = rest[0] && assignedTo(rest[0], type);
    return { kind: 'append', type, node, base, elements: [], spread };
  }
  const slice = coreType(type);
  const elementType = slice.kind === 'slice' ? slice.element : unknownType;
  const elements = rest.map((element) => assignedTo(element, elementType));
  return { kind: 'append', type, node, base, elements, spread: undefined };
}
