import type { Node } from '../syntax/ast';
import { coreType, isInterface } from '../types/shape';
import type { Type } from '../types/type';
import { basic, pointerTo, unknownType } from '../types/universe';
import type { Address, DerefPlace, Load, Local, LocalPlace, Place, Value } from './ir';
import { rootOf } from './visit';

export function localPlace(local: Local, node: Node): LocalPlace {
  return { kind: 'local', type: local.type, node, local };
}

export function load(place: Place): Load {
  return { kind: 'load', type: place.type, node: place.node, place };
}

export function loadLocal(local: Local, node: Node): Load {
  return load(localPlace(local, node));
}

export function deref(pointer: Value, node: Node, implicit: boolean): DerefPlace {
  const type = coreType(pointer.type);
  return {
    kind: 'deref',
    type: type.kind === 'pointer' ? type.element : unknownType,
    node,
    pointer,
    implicit,
  };
}

export function addressOf(place: Place, node: Node, implicit: boolean): Address {
  const root = rootOf(place);
  if (root.kind === 'local') root.local.addressed = true;
  return { kind: 'address', type: pointerTo(place.type), node, place, implicit };
}

export function zero(type: Type, node: Node): Value {
  return { kind: 'zero', type, node };
}

export function integer(value: number, type: Type, node: Node): Value {
  return { kind: 'constant', type, node, value: { kind: 'int', value: BigInt(value) } };
}

export function boolean(value: boolean, type: Type, node: Node): Value {
  return { kind: 'constant', type, node, value: { kind: 'bool', value } };
}

export function unknown(operands: readonly Value[], node: Node, type: Type = unknownType): Value {
  return { kind: 'unknown', type, node, operands };
}

export function isPointer(value: Value): boolean {
  return coreType(value.type).kind === 'pointer';
}

export function isUntypedNil(value: Value): boolean {
  return value.type.kind === 'basic' && value.type.name === 'untyped nil';
}

/** The value as an assignment to something of the given type makes it. */
export function assignedTo(value: Value, type: Type): Value {
  if (isUntypedNil(value)) return zero(type, value.node);
  const boxes = isInterface(type) && !isInterface(value.type) && value.type.kind !== 'unknown';
  return boxes ? { kind: 'box', type, node: value.node, operand: value, implicit: true } : value;
}

export function comparison(operator: '==' | '!=', left: Value, right: Value, node: Node): Value {
  return {
    kind: 'binary',
    type: basic('bool'),
    node,
    operator,
    left: isUntypedNil(right) ? left : assignedTo(left, right.type),
    right: isUntypedNil(left) ? right : assignedTo(right, left.type),
  };
}
