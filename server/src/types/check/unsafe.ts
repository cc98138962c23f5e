import type { CallExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { integerConstant } from '../constant';
import { alignOf, fieldOffsets, sizeOf } from '../layout';
import { coreType, underlying } from '../shape';
import type { Type } from '../type';
import { basic, byteType, pointerTo, sliceOf, unknownType } from '../universe';
import type { Checker } from './checker';
import { valueOperand, type Operand } from './operand';
import { settle, settleAsIndex } from './untyped';

export function checkUnsafe(
  checker: Checker,
  call: CallExpr,
  name: string,
  args: readonly Operand[],
): Operand {
  const [first, length] = args;
  if (first) settle(checker, first);
  if (length) settleAsIndex(checker, length);
  const type = first?.type ?? unknownType;
  const { target } = checker.home.pkg;
  switch (name) {
    case 'unsafe.Sizeof':
      return byteCount(call, sizeOf(type, target));
    case 'unsafe.Alignof':
      return byteCount(call, alignOf(type, target));
    case 'unsafe.Offsetof':
      return byteCount(call, first && offsetOf(checker, first));
    case 'unsafe.Add':
      return valueOperand(call, basic('unsafe.Pointer'));
    case 'unsafe.Slice':
      return valueOperand(call, sliceOf(elementOf(type, 'pointer')));
    case 'unsafe.SliceData':
      return valueOperand(call, pointerTo(elementOf(type, 'slice')));
    case 'unsafe.String':
      return valueOperand(call, basic('string'));
    default:
      return valueOperand(call, pointerTo(byteType));
  }
}

function byteCount(call: CallExpr, count: number | undefined): Operand {
  const known = count !== undefined && Number.isSafeInteger(count);
  return valueOperand(call, basic('uintptr'), known ? integerConstant(count) : undefined);
}

function elementOf(type: Type, kind: 'pointer' | 'slice'): Type {
  const core = coreType(type);
  return core.kind === kind ? core.element : unknownType;
}

function offsetOf({ records, home }: Checker, { expr }: Operand): number | undefined {
  const selector = unparen(expr);
  if (selector.kind !== 'SelectorExpr') return undefined;
  const selection = records.selectionOf(selector);
  if (selection?.kind !== 'field') return undefined;
  let holder = underlying(records.typeOf(selector.operand));
  if (holder.kind === 'pointer') holder = underlying(holder.element);
  let total = 0;
  for (const { index, field } of selection.path) {
    const offset = holder.kind === 'struct' ? fieldOffsets(holder, home.pkg.target)?.[index] : undefined;
    if (offset === undefined) return undefined;
    total += offset;
    holder = underlying(field.type);
  }
  return total;
}
