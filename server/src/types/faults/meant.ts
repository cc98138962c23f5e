/** Faults that a `*` or a `&` would mend. */
import { constantAs } from '../check/untyped';
import type { Misfit, WrongOperand } from '../fault';
import { identical } from '../identity';
import type { TypeInfo } from '../info';
import { kindOf, underlying } from '../shape';
import type { Type } from '../type';
import { isNumeric } from './operators';

export function pointeeOf(type: Type): Type | undefined {
  const shape = underlying(type);
  return shape.kind === 'pointer' ? shape.element : undefined;
}

/** Whether the operand is a pointer to something that does have the operation. */
export function isMeantForPointee({ node, operation, type }: WrongOperand): boolean {
  const pointee = pointeeOf(type);
  if (!pointee) return false;
  const kind = kindOf(pointee);
  switch (operation) {
    case 'arithmetic':
      return isNumeric(pointee) || (kind === 'string' && 'operator' in node && node.operator === '+');
    case 'index':
    case 'len':
    case 'range':
      return kind === 'slice' || kind === 'map' || kind === 'string';
    case 'slice':
      return kind === 'slice' || kind === 'string';
    case 'append':
    case 'cap':
    case 'copy':
      return kind === 'slice';
    case 'clear':
      return kind === 'slice' || kind === 'map';
    case 'delete':
      return kind === 'map';
    case 'send':
    case 'receive':
    case 'close':
      return kind === 'chan';
    case 'call':
      return kind === 'func';
    case 'assert':
      return kind === 'interface';
    default:
      return false;
  }
}

/** Whether a pointer is wanted, and the value would do for what that points to. */
export function fitsPointee(info: TypeInfo, { node, type, wanted }: Misfit): boolean {
  const pointee = pointeeOf(wanted);
  if (!pointee) return false;
  const constant = info.constantOf(node);
  return constant ? constantAs(constant, pointee) !== undefined : identical(type, pointee);
}
