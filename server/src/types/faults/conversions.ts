import type { CallExpr } from '../../syntax/ast';
import { categoryOf, isInteger } from '../basics';
import { toInteger } from '../constant';
import { identical } from '../identity';
import { hasUnknown, isInterface, somePart, underlying } from '../shape';
import type { Type, UnderlyingType } from '../type';
import { cannotAssign } from './certainty';
import type { Inspection } from './inspection';
import { isNumeric } from './operators';
import { inspectValue } from './values';

export function inspectConversion(on: Inspection, node: CallExpr): void {
  const [arg] = node.args;
  if (!arg || node.args.length > 1) return;
  const value = on.typed(arg);
  const wanted = on.info.typeOf(node.callee);
  if (isInterface(wanted)) return inspectValue(on, value, wanted);
  const constant = on.info.constantOf(arg);
  const dropsFraction = isInteger(wanted) && constant?.kind === 'float' && toInteger(constant) === undefined;
  const isPossible = !dropsFraction && mayConvert(underlying(value.type), underlying(wanted));
  if (!isPossible && cannotAssign(on.home, value.type, wanted)) {
    on.report({ kind: 'conversion', node, operand: value.node, type: value.type, wanted });
  }
}

/** The conversions that are more than an assignment. */
function mayConvert(from: UnderlyingType, to: UnderlyingType): boolean {
  if (isNumeric(from) && isNumeric(to)) return true;
  if (categoryOf(from) === 'pointer') {
    return to.kind === 'pointer' || isInteger(to) || categoryOf(to) === 'pointer';
  }
  if (categoryOf(to) === 'pointer') return from.kind === 'pointer' || isInteger(from);
  if (categoryOf(to) === 'string' && (isInteger(from) || mayHoldText(from))) return true;
  if (categoryOf(from) === 'string' && mayHoldText(to)) return true;
  if (from.kind === 'pointer' && to.kind === 'pointer') {
    return mayBeAlike(underlying(from.element), underlying(to.element));
  }
  const array = to.kind === 'pointer' ? underlying(to.element) : to;
  if (from.kind === 'slice' && array.kind === 'array') return mayBeAlike(from.element, array.element);
  return mayBeAlike(from, to);
}

/** A slice of bytes or runes. */
function mayHoldText(shape: UnderlyingType): boolean {
  if (shape.kind !== 'slice') return false;
  const element = underlying(shape.element);
  return element.kind === 'basic'
    ? element.name === 'uint8' || element.name === 'int32'
    : hasUnknown(element);
}

/** A conversion ignores struct tags, so types that have some get the benefit of the doubt. */
function mayBeAlike(a: Type, b: Type): boolean {
  if (identical(a, b) || hasUnknown(a) || hasUnknown(b)) return true;
  return a.kind === b.kind && (somePart(a, hasTags) || somePart(b, hasTags));
}

function hasTags(type: Type): boolean {
  return type.kind === 'struct' && type.fields.some(({ tag }) => tag);
}
