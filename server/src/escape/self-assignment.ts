import type { Place, Store, Value } from '../ir/ir';
import { samePlace, sameValue } from '../ir/same';

/**
 * `b.buf = b.buf[n:]` and `p.x = p.y` give an object no pointer that it did not have, so the compiler
 * does not count them as stores through a pointer.
 */
export function isSelfAssignment({ target, value }: Store): boolean {
  if (value.kind === 'slice') {
    const holder = pointerVariableOf(target);
    const { operand } = value;
    const source = operand.kind === 'load' ? pointerVariableOf(operand.place) : undefined;
    return holder !== undefined && source !== undefined && sameValue(holder, source);
  }
  if (value.kind !== 'load') return false;
  const source = value.place;
  if (target.kind === 'sliceElement' && source.kind === 'sliceElement') {
    return sameValue(target.slice, source.slice);
  }
  const isPart = target.kind === 'field' || target.kind === 'element';
  return isPart && source.kind === target.kind && samePlace(target.base, source.base);
}

/** The `p` of `*p` or `p.field`. */
function pointerVariableOf(place: Place): Value | undefined {
  const object = place.kind === 'field' ? place.base : place;
  const pointer = object.kind === 'deref' ? object.pointer : undefined;
  return pointer?.kind === 'load' && pointer.place.kind === 'local' ? pointer : undefined;
}
