import type { BinaryExpr, Expr, Ident, IndexExpr, SliceExpr, UnaryExpr } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import { coreType } from '../types/shape';
import { basic } from '../types/universe';
import type { Builder } from './builder';
import { lowerCall, lowerCallValue } from './calls';
import { lowerLogical } from './conditions';
import { lowerClosure } from './bodies';
import { lowerIllTyped, lowerIllTypedValue } from './ill-typed';
import type { Local, Place, Receive, Value } from './ir';
import { lowerCompositeLit } from './literals';
import { addressOf, assignedTo, comparison, deref, load, loadLocal, unknown, zero } from './make';
import { inCallOrder } from './order';
import { lowerSelector } from './selectors';
import { lowerUnparsed } from './unparsed';
import { rootOf } from './visit';

export function lowerValue(b: Builder, expr: Expr): Value {
  if (b.faults.has(expr)) return lowerIllTypedValue(b, expr);
  const type = b.info.typeOf(expr);
  const constant = b.info.constantOf(expr);
  if (constant) return { kind: 'constant', type, node: expr, value: constant };
  switch (expr.kind) {
    case 'Ident':
      return lowerName(b, expr, expr);
    case 'ParenExpr':
      return lowerValue(b, expr.operand);
    case 'SelectorExpr':
      return lowerSelector(b, expr);
    case 'IndexExpr':
      return lowerIndex(b, expr);
    case 'SliceExpr':
      return inCallOrder(b, lowerSlice(b, expr));
    case 'StarExpr':
      return load(deref(lowerValue(b, expr.operand), expr, false));
    case 'UnaryExpr':
      return lowerUnary(b, expr);
    case 'BinaryExpr':
      return lowerBinary(b, expr);
    case 'TypeAssertExpr':
      return { kind: 'assert', type, node: expr, operand: lowerValue(b, expr.operand) };
    case 'CallExpr':
      return lowerCallValue(b, expr);
    case 'CompositeLit':
      return lowerCompositeLit(b, expr);
    case 'FuncLit':
      return lowerClosure(b, expr);
    case 'BadExpr':
      return lowerUnparsed(b, expr);
    default:
      return unknown([], expr, type);
  }
}

/** The values of one expression that stands for several: a call, or a comma-ok form. */
export function lowerTuple(b: Builder, written: Expr, count: number): Value[] {
  const expr = unparen(written);
  const results = tupleResults(b, expr, count);
  return Array.from({ length: count }, (_, index) => {
    const result = results[index];
    return result ? loadLocal(result, expr) : unknown([], expr);
  });
}

/** Where a value is. One that is nowhere, such as a literal, is put in a temporary. */
export function placeOf(b: Builder, value: Value): Place {
  return (value.kind === 'load' ? value : loadLocal(b.hold(value), value.node)).place;
}

/** An operand of something unresolved, which might be a field's store or a pointer method. */
export function exposed(value: Value): Value {
  if (value.kind !== 'load') return value;
  const root = rootOf(value.place);
  const isVariable = root.kind === 'local' && root.local.role !== 'temporary';
  return isVariable ? addressOf(value.place, value.node, true) : value;
}

/** A name, or `package.Name` with the whole selector as `node`. */
export function lowerName(b: Builder, name: Ident, node: Expr): Value {
  const entity = b.info.entityOf(name);
  const type = b.info.typeOf(node);
  switch (entity?.kind) {
    case 'variable':
      if (entity.role === 'field') return unknown([], node);
      if (entity.role === 'global') {
        return load({ kind: 'global', type: entity.type, node, variable: entity });
      }
      return loadLocal(b.localOf(entity), node);
    case 'func':
      return { kind: 'function', type, node, func: entity, typeArgs: b.info.typeArgsOf(name) ?? [] };
    case 'nil':
      return zero(basic('untyped nil'), node);
    default:
      return unknown([], node, type);
  }
}

export function lowerReceive(b: Builder, expr: UnaryExpr): Receive {
  const channel = lowerValue(b, expr.operand);
  const results = [b.temporary(b.info.typeOf(expr), expr), b.temporary(basic('bool'), expr)] as const;
  return { kind: 'receive', node: expr, channel, results };
}

function tupleResults(b: Builder, expr: Expr, count: number): readonly Local[] {
  if (b.faults.has(expr)) return [b.hold(lowerIllTyped(b, expr))];
  if (expr.kind === 'CallExpr') return lowerCall(b, expr, 'call', count);
  if (expr.kind === 'UnaryExpr' && expr.operator === '<-') {
    const receive = lowerReceive(b, expr);
    b.emit(receive);
    return receive.results;
  }
  const source = lowerValue(b, expr);
  if (source.kind !== 'assert' && !(source.kind === 'load' && source.place.kind === 'mapEntry')) {
    return [b.hold(unknown([source], expr))];
  }
  const results = [b.temporary(source.type, expr), b.temporary(basic('bool'), expr)] as const;
  b.emit({ kind: 'probe', node: expr, source, results });
  return results;
}

function lowerIndex(b: Builder, node: IndexExpr): Value {
  const type = b.info.typeOf(node);
  const operand = lowerValue(b, node.operand);
  const container = coreType(operand.type);
  const [indexExpr] = node.indices;
  if (!indexExpr) return unknown([operand], node);
  if (container.kind === 'func') return { ...operand, type };
  const index = lowerValue(b, indexExpr);
  switch (container.kind) {
    case 'array':
      return load({ kind: 'element', type, node, base: placeOf(b, operand), index });
    case 'pointer':
      return load({ kind: 'element', type, node, base: deref(operand, node.operand, true), index });
    case 'slice':
      return load({ kind: 'sliceElement', type, node, slice: operand, index });
    case 'map':
      return load({ kind: 'mapEntry', type, node, map: operand, key: assignedTo(index, container.key) });
    default: {
      const isByte = type.kind === 'basic' && type.name === 'uint8';
      if (isByte) return { kind: 'stringIndex', type, node, operand, index };
      return unknown([exposed(operand), index], node, type);
    }
  }
}

function lowerSlice(b: Builder, node: SliceExpr): Value {
  const sliced = lowerValue(b, node.operand);
  const isArray = coreType(sliced.type).kind === 'array';
  const operand = isArray ? addressOf(placeOf(b, sliced), node.operand, true) : sliced;
  const [low, high, max] = [node.low, node.high, node.max].map((bound) => bound && lowerValue(b, bound));
  if (
    sliced.type.kind === 'unknown' ||
    (sliced.type.kind === 'named' && sliced.type.underlying.kind === 'unknown')
  ) {
    const bounds = [low, high, max].filter((bound) => bound !== undefined);
    return unknown([exposed(sliced), ...bounds], node);
  }
  return { kind: 'slice', type: b.info.typeOf(node), node, operand, low, high, max };
}

function lowerUnary(b: Builder, node: UnaryExpr): Value {
  const type = b.info.typeOf(node);
  if (node.operator === '<-') {
    const receive = lowerReceive(b, node);
    b.emit(receive);
    return loadLocal(receive.results[0], node);
  }
  const operand = lowerValue(b, node.operand);
  switch (node.operator) {
    case '&':
      if (unparen(node.operand).kind === 'CompositeLit') {
        return { kind: 'allocate', type, node, initial: operand };
      }
      if (operand.kind === 'unknown') return unknown([operand], node, type);
      return addressOf(placeOf(b, operand), node, false);
    case '+':
      return { kind: 'convert', type, node, operand };
    case '~':
      return unknown([operand], node);
    default:
      return { kind: 'unary', type, node, operator: node.operator, operand };
  }
}

function lowerBinary(b: Builder, node: BinaryExpr): Value {
  const { operator } = node;
  if (operator === '&&' || operator === '||') return lowerLogical(b, node);
  const type = b.info.typeOf(node);
  const left = lowerValue(b, node.left);
  const right = lowerValue(b, node.right);
  if (operator === '==' || operator === '!=') return { ...comparison(operator, left, right, node), type };
  return { kind: 'binary', type, node, operator, left, right };
}
