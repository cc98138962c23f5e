import type { Place, Store, Value } from '../../ir/ir';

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
  if (target.kind === 'sliceElement' && source.kind === 'sliceElement')
    return sameValue(target.slice, source.slice);
  const isPart = target.kind === 'field' || target.kind === 'element';
  return isPart && source.kind === target.kind && samePlace(target.base, source.base);
}

/** The `p` of `*p` or `p.field`. */
function pointerVariableOf(place: Place): Value | undefined {
  const object = place.kind === 'field' ? place.base : place;
  const pointer = object.kind === 'deref' ? object.pointer : undefined;
  return pointer?.kind === 'load' && pointer.place.kind === 'local' ? pointer : undefined;
}

function sameValue(a: Value, b: Value): boolean {
  if (a.kind === 'load' && b.kind === 'load') return samePlace(a.place, b.place);
  if (a.kind !== 'constant' || b.kind !== 'constant') return false;
  return a.value.kind === 'int' && b.value.kind === 'int' && a.value.value === b.value.value;
}

function samePlace(a: Place, b: Place): boolean {
  switch (a.kind) {
    case 'local':
      return b.kind === 'local' && a.local === b.local;
    case 'field':
      return b.kind === 'field' && a.index === b.index && samePlace(a.base, b.base);
    case 'element':
      return b.kind === 'element' && samePlace(a.base, b.base) && sameValue(a.index, b.index);
    case 'deref':
      return b.kind === 'deref' && sameValue(a.pointer, b.pointer);
    case 'sliceElement':
      return b.kind === 'sliceElement' && sameValue(a.slice, b.slice) && sameValue(a.index, b.index);
    default:
      return false;
  }
}
