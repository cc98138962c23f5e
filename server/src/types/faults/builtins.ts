import type { CallExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Typed } from '../fault';
import { identical } from '../identity';
import { kindOf, underlying } from '../shape';
import type { Type } from '../type';
import { byteType, sliceOf } from '../universe';
import { inspectInteger, isSequence } from './access';
import { isKnown, surelyDiffer } from './certainty';
import type { Inspection } from './inspection';
import { inspectValue, valuesOf } from './values';

const ARGUMENT_COUNTS = new Map([
  ['cap', 1],
  ['clear', 1],
  ['close', 1],
  ['copy', 2],
  ['delete', 2],
  ['len', 1],
  ['new', 1],
]);

export function inspectBuiltin(on: Inspection, node: CallExpr, name: string): void {
  if (name === 'make') return inspectMake(on, node);
  const args = valuesOf(on, node.args);
  if (!args) return;
  const wanted = ARGUMENT_COUNTS.get(name) ?? args.length;
  if (args.length !== wanted) {
    return on.report({ kind: 'count', node, of: 'arguments', given: args.length, wanted });
  }
  const [first, ...rest] = args;
  if (first) inspectArguments(on, node, name, first, rest);
}

function inspectArguments(on: Inspection, node: CallExpr, name: string, first: Typed, rest: Typed[]): void {
  const shape = underlying(first.type);
  const [second] = rest;
  switch (name) {
    case 'len':
      if (!isSequence(shape) && shape.kind !== 'map' && shape.kind !== 'chan') on.reject(node, name, first);
      return;
    case 'cap':
      if (kindOf(shape) === 'string' || (!isSequence(shape) && shape.kind !== 'chan')) {
        on.reject(node, name, first);
      }
      return;
    case 'clear':
      if (shape.kind !== 'slice' && shape.kind !== 'map') on.reject(node, name, first);
      return;
    case 'close':
      if (shape.kind !== 'chan' || shape.direction === 'receive') on.reject(node, name, first);
      return;
    case 'delete':
      if (shape.kind !== 'map') on.reject(node, name, first);
      else if (second) inspectValue(on, second, shape.key);
      return;
    case 'copy':
      if (shape.kind !== 'slice') on.reject(node, name, first);
      else if (second) inspectCopied(on, node, first, second, shape.element);
      return;
    case 'append':
      if (shape.kind !== 'slice') on.reject(node, name, first);
      else if (!node.spread) for (const added of rest) inspectValue(on, added, shape.element);
      else if (second && !givesBytes(second, shape.element)) inspectValue(on, second, sliceOf(shape.element));
  }
}

function inspectCopied(on: Inspection, node: CallExpr, left: Typed, right: Typed, element: Type): void {
  const source = underlying(right.type);
  if (givesBytes(right, element)) return;
  if (source.kind !== 'slice') return on.reject(node, 'copy', right);
  if (!identical(source.element, element) && surelyDiffer(source.element, element)) {
    on.report({ kind: 'mismatch', node, left, right });
  }
}

/** A string may stand for a slice of bytes. */
function givesBytes(source: Typed, element: Type): boolean {
  return kindOf(source.type) === 'string' && (identical(element, byteType) || !isKnown(element));
}

function inspectMake(on: Inspection, node: CallExpr): void {
  const [made, ...sizes] = node.args;
  if (!made || !on.info.isType(made)) return;
  const type = on.info.typeOf(made);
  const { kind } = underlying(type);
  if (kind !== 'slice' && kind !== 'map' && kind !== 'chan') {
    on.reject(node, 'make', { node: unparen(made), type });
  } else if (kind === 'slice' && sizes.length === 0) {
    on.report({ kind: 'count', node, of: 'arguments', given: 1, wanted: 2 });
  }
  for (const size of sizes) inspectInteger(on, size);
}
