/** A slice's window on its array. Each figure is undefined unless it is the same on every path. */
export interface Extent {
  readonly offset: number | undefined;
  readonly length: number | undefined;
  readonly capacity: number | undefined;
}

export const UNKNOWN_EXTENT: Extent = { offset: undefined, length: undefined, capacity: undefined };
export const NIL_EXTENT: Extent = { offset: 0, length: 0, capacity: 0 };

/** The figures that both agree on. It is `a` itself when `b` takes nothing away. */
export function joinExtents(a: Extent, b: Extent): Extent {
  if (a === b || a === UNKNOWN_EXTENT) return a;
  const offset = a.offset === b.offset ? a.offset : undefined;
  const length = a.length === b.length ? a.length : undefined;
  const capacity = a.capacity === b.capacity ? a.capacity : undefined;
  if (offset === a.offset && length === a.length && capacity === a.capacity) return a;
  return extent(offset, length, capacity);
}

export function extent(
  offset: Extent['offset'],
  length: Extent['length'],
  capacity: Extent['capacity'],
): Extent {
  return (offset ?? length ?? capacity) === undefined ? UNKNOWN_EXTENT : { offset, length, capacity };
}

/** `s[low:high:max]`, where `high` and `max` count from the start of `s`. */
export function sliced(
  whole: Extent,
  low: number | undefined,
  high: number | undefined,
  max: number | undefined,
): Extent {
  return extent(sum(whole.offset, low), difference(high, low), difference(max, low));
}

/** Whether the elements that are added stay in the slice's array. Undefined when that is not known. */
export function hasRoomFor({ length, capacity }: Extent, added: number | undefined): boolean | undefined {
  const room = difference(capacity, sum(length, added));
  return room === undefined ? undefined : room >= 0;
}

/** The capacity of a grown slice is the runtime's choice. */
export function appended(base: Extent, added: number | undefined): Extent {
  const length = sum(base.length, added);
  const fits = hasRoomFor(base, added);
  if (fits) return extent(base.offset, length, base.capacity);
  return extent(fits === false ? 0 : undefined, length, undefined);
}

function sum(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}

function difference(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a - b;
}
