import type { Local, Place, Value } from './ir';
import { operandsOfValue } from './visit';

/** Whether two places are written alike, and so are the same place while nothing changes in between. */
export function samePlace(a: Place, b: Place): boolean {
  switch (a.kind) {
    case 'local':
      return b.kind === 'local' && a.local === b.local;
    case 'global':
      return b.kind === 'global' && a.variable === b.variable;
    case 'field':
      return b.kind === 'field' && a.index === b.index && samePlace(a.base, b.base);
    case 'element':
      return b.kind === 'element' && samePlace(a.base, b.base) && sameValue(a.index, b.index);
    case 'deref':
      return b.kind === 'deref' && sameValue(a.pointer, b.pointer);
    case 'sliceElement':
      return b.kind === 'sliceElement' && sameValue(a.slice, b.slice) && sameValue(a.index, b.index);
    case 'mapEntry':
      return b.kind === 'mapEntry' && sameValue(a.map, b.map) && sameValue(a.key, b.key);
  }
}

/** Whether two values are computed alike, from constants and places. */
export function sameValue(a: Value, b: Value): boolean {
  switch (a.kind) {
    case 'constant':
      if (b.kind !== 'constant') return false;
      if (a.value.kind === 'string') return b.value.kind === 'string' && a.value.bytes === b.value.bytes;
      return a.value.kind === 'int' && b.value.kind === 'int' && a.value.value === b.value.value;
    case 'load':
      return b.kind === 'load' && samePlace(a.place, b.place);
    case 'binary':
      return b.kind === 'binary' && a.operator === b.operator && sameOperands(a, b);
    case 'intrinsic':
      return b.kind === 'intrinsic' && a.name === b.name && sameOperands(a, b);
    case 'convert':
      return b.kind === 'convert' && sameOperands(a, b);
    default:
      return false;
  }
}

export function isLoadOf(value: Value | undefined, local: Local | undefined): boolean {
  return value?.kind === 'load' && value.place.kind === 'local' && value.place.local === local;
}

/** The value of an integer constant. */
export function integerOf(value: Value | undefined): number | undefined {
  return value?.kind === 'constant' && value.value.kind === 'int' ? Number(value.value.value) : undefined;
}

function sameOperands(a: Value, b: Value): boolean {
  const [first, second] = [operandsOfValue(a), operandsOfValue(b)];
  return (
    first.length === second.length &&
    first.every((operand, index) => {
      const other = second[index];
      return other !== undefined && sameValue(operand, other);
    })
  );
}
