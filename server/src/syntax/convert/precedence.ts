/**
 * Where a name could be a type, tree-sitter may bind a prefix tighter than Go does: it reads `*p.f[i](x)`
 * as a conversion to the type `*p.f[i]`. These functions move the suffix to where Go puts it.
 */
import type {
  CallExpr,
  ChanTypeExpr,
  Expr,
  IndexExpr,
  SelectorExpr,
  SliceExpr,
  TypeAssertExpr,
} from '../ast';

type Suffixed = CallExpr | IndexExpr | SelectorExpr | SliceExpr | TypeAssertExpr;

/** `suffixed` is a new node that has `operand` as its operand or callee. */
export function applySuffix(operand: Expr, suffixed: Suffixed): Expr {
  if (operand.kind === 'ChanTypeExpr' && operand.direction === 'receive') {
    return applySuffix(asReceive(operand), suffixed);
  }
  if (operand.kind !== 'StarExpr' && operand.kind !== 'UnaryExpr') return suffixed;
  const inner = operand.operand;
  if (suffixed.kind === 'CallExpr') suffixed.callee = inner;
  else suffixed.operand = inner;
  suffixed.start = inner.start;
  operand.operand = applySuffix(inner, suffixed);
  operand.end = suffixed.end;
  return operand;
}

/** In `[]T[int]` the brackets instantiate `T`. */
export function applyIndex(operand: Expr, indices: Expr[], end: number): Expr {
  switch (operand.kind) {
    case 'SliceTypeExpr':
    case 'ArrayTypeExpr':
    case 'ChanTypeExpr':
      operand.element = applyIndex(operand.element, indices, end);
      break;
    case 'MapTypeExpr':
      operand.value = applyIndex(operand.value, indices, end);
      break;
    case 'StarExpr':
    case 'UnaryExpr':
      operand.operand = applyIndex(operand.operand, indices, end);
      break;
    default:
      return { kind: 'IndexExpr', start: operand.start, end, operand, indices };
  }
  operand.end = end;
  return operand;
}

/** `<-chan int(c)` receives from a conversion. */
function asReceive({ start, end, element }: ChanTypeExpr): Expr {
  const channel: Expr = { kind: 'ChanTypeExpr', start: start + '<-'.length, end, direction: 'both', element };
  return receiveFrom(start, channel);
}

export function receiveFrom(start: number, operand: Expr): Expr {
  return { kind: 'UnaryExpr', start, end: operand.end, operator: '<-', operand };
}
