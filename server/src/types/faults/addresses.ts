/** What needs an address, and has none. */
import type { Expr, IndexExpr, SelectorExpr, UnaryExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { MissingAddress } from '../fault';
import type { FieldStep, TypeInfo } from '../info';
import { coreType, kindOf } from '../shape';
import type { Inspection } from './inspection';

type Holder = Pick<MissingAddress, 'holder' | 'within'>;

export function inspectAddress(on: Inspection, node: UnaryExpr): void {
  if (unparen(node.operand).kind !== 'CompositeLit') requireAddress(on, node, 'address', node.operand);
}

/** A whole entry of a map can be assigned, though it has no address. */
export function inspectStore(on: Inspection, target: Expr): void {
  const node = unparen(target);
  const isEntry = node.kind === 'IndexExpr' && coreType(on.info.typeOf(node.operand)).kind === 'map';
  if (!isEntry) requireAddress(on, node, 'store', node);
}

export function requireAddress(on: Inspection, node: Expr, use: MissingAddress['use'], written: Expr): void {
  const place = unparen(written);
  const found = holderWithoutAddress(on.info, place);
  if (found && kindOf(on.typeOf(place)) !== 'unknown') {
    on.report({ kind: 'address', node, use, place, ...found });
  }
}

/** Whether `&` may stand before it. */
export function acceptsAddress(info: TypeInfo, expr: Expr): boolean {
  return unparen(expr).kind === 'CompositeLit' || !holderWithoutAddress(info, expr);
}

/** Whether a pointer is followed on the way from the selector's operand along embedded fields. */
export function followsPointer(info: TypeInfo, node: SelectorExpr, embedded: readonly FieldStep[]): boolean {
  const types = [info.typeOf(node.operand), ...embedded.map(({ field }) => field.type)];
  return types.some((type) => coreType(type).kind === 'pointer');
}

/** Undefined for what has an address, or may have. */
function holderWithoutAddress(info: TypeInfo, written: Expr): Holder | undefined {
  const expr = unparen(written);
  if (info.typeOf(expr).kind === 'unknown') return undefined;
  switch (expr.kind) {
    case 'StarExpr':
      return undefined;
    case 'Ident':
      return info.entityOf(expr)?.kind === 'variable' ? undefined : { holder: expr, within: 'value' };
    case 'SelectorExpr':
      return holderOfSelected(info, expr);
    case 'IndexExpr':
      return holderOfElement(info, expr);
    default:
      return { holder: expr, within: 'value' };
  }
}

function holderOfSelected(info: TypeInfo, expr: SelectorExpr): Holder | undefined {
  const selection = info.selectionOf(expr);
  if (selection?.kind !== 'field') {
    return info.entityOf(expr.name)?.kind === 'variable' ? undefined : { holder: expr, within: 'value' };
  }
  return followsPointer(info, expr, selection.path.slice(0, -1))
    ? undefined
    : holderWithoutAddress(info, expr.operand);
}

function holderOfElement(info: TypeInfo, expr: IndexExpr): Holder | undefined {
  const within = kindOf(coreType(info.typeOf(expr.operand)));
  if (within === 'map' || within === 'string') return { holder: expr, within };
  return within === 'array' ? holderWithoutAddress(info, expr.operand) : undefined;
}
