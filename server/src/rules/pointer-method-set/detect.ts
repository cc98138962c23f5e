import type { Box, IrFunction } from '../../ir/ir';
import { valuesOf } from '../../ir/visit';
import type { Func } from '../../types/entity';
import { implementsInterface, lookupMember } from '../../types/members';
import { underlying } from '../../types/shape';
import { pointerTo } from '../../types/universe';

export interface MissingPointerMethod {
  readonly box: Box;
  /** One method that only the pointer has. */
  readonly method: Func;
}

export function missingPointerMethodsOf(fn: IrFunction): MissingPointerMethod[] {
  const boxes = valuesOf(fn).filter((value) => value.kind === 'box');
  return boxes.flatMap((box) => {
    const wanted = underlying(box.type);
    if (wanted.kind !== 'interface' || wanted.methods.length === 0) return [];
    const { type } = box.operand;
    if (type.kind === 'pointer' || type.kind === 'typeparam') return [];
    if (
      implementsInterface(type, box.type) !== false ||
      implementsInterface(pointerTo(type), box.type) !== true
    ) {
      return [];
    }
    const method = wanted.methods.find(({ name, home }) => {
      const member = lookupMember(type, name, home?.pkg);
      return member?.kind === 'method' && member.method.receiver?.type.kind === 'pointer';
    });
    return method ? [{ box, method }] : [];
  });
}
