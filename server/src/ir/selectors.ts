import type { SelectorExpr } from '../syntax/ast';
import type { FieldStep, MethodSelection } from '../types/info';
import type { Builder } from './builder';
import { exposed, lowerName, lowerValue, placeOf } from './expressions';
import type { MethodValue, Value } from './ir';
import { addressOf, deref, isPointer, load, unknown } from './make';

export function lowerSelector(b: Builder, node: SelectorExpr): Value {
  const selection = b.info.selectionOf(node);
  const type = b.info.typeOf(node);
  if (!selection) {
    const isQualified = node.operand.kind === 'Ident' && b.info.entityOf(node.operand)?.kind === 'package';
    if (isQualified) return lowerName(b, node.name, node);
    return unknown([exposed(lowerValue(b, node.operand))], node, type);
  }
  if (selection.kind === 'method' && b.info.isType(node.operand)) {
    const receiverType = b.info.typeOf(node.operand);
    return { kind: 'methodExpression', type, node, receiverType, method: selection.method };
  }
  let selected = lowerValue(b, node.operand);
  for (const step of selection.path) {
    const isWritten = selection.kind === 'field' && step === selection.path.at(-1);
    selected = fieldOf(b, selected, step, isWritten ? node : node.operand);
  }
  return selection.kind === 'field' ? selected : bindMethod(b, node, selection, selected);
}

function fieldOf(b: Builder, operand: Value, { index, field }: FieldStep, node: Value['node']): Value {
  const base = isPointer(operand) ? deref(operand, operand.node, true) : placeOf(b, operand);
  return load({ kind: 'field', type: field.type, node, base, index, field });
}

function bindMethod(b: Builder, node: SelectorExpr, selection: MethodSelection, operand: Value): MethodValue {
  const { method: func, signature } = selection;
  const type = b.info.typeOf(node);
  if (func.abstract) {
    return {
      kind: 'methodValue',
      type,
      node,
      method: { kind: 'dynamic', method: func, type: signature },
      receiver: operand,
    };
  }
  const typeArgs = [...selection.receiverTypeArgs, ...(b.info.typeArgsOf(node.name) ?? [])];
  const method = { kind: 'function', type, node, func, typeArgs } as const;
  const wantsPointer = func.receiver?.type.kind === 'pointer';
  return { kind: 'methodValue', type, node, method, receiver: asReceiver(b, operand, wantsPointer) };
}

function asReceiver(b: Builder, operand: Value, wantsPointer: boolean): Value {
  if (wantsPointer === isPointer(operand)) return operand;
  if (wantsPointer) return addressOf(placeOf(b, operand), operand.node, true);
  return load(deref(operand, operand.node, true));
}
