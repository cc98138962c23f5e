import type { GoMap, MapEntry } from '../memory/containers';
import type { Shape } from '../memory/shape';
import { Aggregate, Boxed, Complex, partOf, settled, type Val } from '../memory/value';

/** A map's entries as fmt orders them. Undefined if that depends on addresses or on what is unknown. */
export function sortedEntries(map: GoMap): MapEntry[] | undefined {
  let isDecided = map.unseen.value === undefined;
  const entries = [...map.live.values()].sort((a, b) => {
    const order = compareKeys(map.shape.key, a.key, b.key);
    isDecided &&= order !== undefined && order !== 0;
    return order ?? 0;
  });
  return isDecided ? entries : undefined;
}

/** A NaN, `false` and nil come first. */
export function compareKeys(shape: Shape, left: Val, right: Val): number | undefined {
  const [a, b] = [settled(left), settled(right)];
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  if (typeof a !== 'object' && typeof b !== 'object') {
    if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(b)) - Number(Number.isNaN(a));
    return a < b ? -1 : 1;
  }
  if (a instanceof Complex && b instanceof Complex) {
    return compareKeys(shape, a.real, b.real) || compareKeys(shape, a.imaginary, b.imaginary);
  }
  if (a instanceof Boxed && b instanceof Boxed) {
    return a.shape.identity === b.shape.identity ? compareKeys(a.shape, a.value, b.value) : undefined;
  }
  if (!(a instanceof Aggregate && b instanceof Aggregate)) return undefined;
  for (let index = 0; index < shape.fields.length + shape.length; index++) {
    const order = compareKeys(shape.part(index), partOf(a, shape, index), partOf(b, shape, index));
    if (order !== 0) return order;
  }
  return 0;
}
