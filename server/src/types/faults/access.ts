/** Ways into a value: `*p`, `x.name`, `s[i]`, `s[i:j]` and `x.(T)`. */
import type { Expr, IndexExpr, SelectorExpr, SliceExpr, StarExpr, TypeAssertExpr } from '../../syntax/ast';
import { isInteger, isUntypedNil } from '../basics';
import { throughPointer } from '../check/indexing';
import { isInterface, kindOf, underlying } from '../shape';
import type { Type } from '../type';
import { basic } from '../universe';
import { followsPointer, requireAddress } from './addresses';
import { isKnown, surelyLacks, unmetMethod } from './certainty';
import type { Inspection } from './inspection';
import { inspectValue } from './values';

export function inspectDereference(on: Inspection, node: StarExpr): void {
  const operand = on.typed(node.operand);
  if (underlying(operand.type).kind !== 'pointer') on.reject(node, 'dereference', operand);
}

export function inspectSelector(on: Inspection, node: SelectorExpr): void {
  const selection = on.info.selectionOf(node);
  if (!selection) {
    const type = on.typeOf(node.operand);
    const isMissing = !isUntypedNil(type) && surelyLacks(on.home, type, node.name.name);
    if (isMissing) on.report({ kind: 'member', node, type });
  } else if (selection.kind === 'method' && selection.method.receiver?.type.kind === 'pointer') {
    if (!followsPointer(on.info, node, selection.path)) requireAddress(on, node, 'method', node.operand);
  }
}

export function inspectIndex(on: Inspection, node: IndexExpr): void {
  const operand = on.typed(node.operand);
  const shape = underlying(operand.type);
  const [index] = node.indices;
  const isInstantiation = index && shape.kind === 'func' && on.typeOf(index).kind === 'unknown';
  if (!index || isInstantiation) return;
  if (shape.kind === 'map') inspectValue(on, on.typed(index), shape.key);
  else if (isSequence(operand.type)) inspectInteger(on, index);
  else on.reject(node, 'index', operand);
}

export function inspectSlicing(on: Inspection, node: SliceExpr): void {
  const operand = on.typed(node.operand);
  if (!isSequence(operand.type)) return on.reject(node, 'slice', operand);
  if (kindOf(operand.type) === 'array') requireAddress(on, node, 'slice', node.operand);
  for (const bound of [node.low, node.high, node.max]) if (bound) inspectInteger(on, bound);
}

export function inspectAssertion(on: Inspection, node: TypeAssertExpr): void {
  const operand = on.typed(node.operand);
  if (!isInterface(operand.type)) return on.reject(node, 'assert', operand);
  const wanted = on.info.typeOf(node.type);
  // Any interface may be asserted, and a type parameter counts as one.
  const isConcrete = underlying(wanted).kind !== 'interface' && isKnown(wanted);
  const method = isConcrete && unmetMethod(on.home, wanted, operand.type);
  if (method) on.report({ kind: 'assertion', node, type: operand.type, wanted, method });
}

/** An index, a bound or a size. */
export function inspectInteger(on: Inspection, expr: Expr): void {
  const value = on.typed(expr);
  if (!isInteger(value.type)) inspectValue(on, value, basic('int'));
}

/** A string, a slice, an array or a pointer to one. */
export function isSequence(type: Type): boolean {
  const kind = kindOf(throughPointer(underlying(type)));
  return kind === 'slice' || kind === 'array' || kind === 'string';
}
