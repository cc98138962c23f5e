import type { Append, Slice, Value } from '../ir/ir';
import { integerOf } from '../ir/same';
import { coreType } from '../types/shape';
import type { Facts } from './interpret/analyse';
import type { Atom } from './memory/atom';
import type { Contents } from './memory/contents';
import { pointeeType } from './typing';

/** A slice's window on its array. Each figure is undefined unless it is the same on every path. */
export interface Extent {
  readonly offset: number | undefined;
  readonly length: number | undefined;
  readonly capacity: number | undefined;
}

const UNKNOWN: Extent = { offset: undefined, length: undefined, capacity: undefined };
const MAX_CHAIN = 16;

export function extentOf(facts: Facts, { atoms }: Contents, chain: readonly Value[] = []): Extent {
  const oneForEachSite = atoms.filter(
    (atom, index) =>
      atom.kind !== 'ref' ||
      atoms.findIndex((other) => other.kind === 'ref' && other.site === atom.site) === index,
  );
  const [first = UNKNOWN, ...others] = oneForEachSite.map((atom) => extentOfAtom(facts, atom, chain));
  const agreed = (figure: keyof Extent): number | undefined =>
    others.every((other) => other[figure] === first[figure]) ? first[figure] : undefined;
  return { offset: agreed('offset'), length: agreed('length'), capacity: agreed('capacity') };
}

/** Whether appending this many elements, and at least one, is known to exceed the capacity. */
export function isKnownToOverflow(facts: Facts, slice: Contents, added: number): boolean {
  const { length, capacity } = extentOf(facts, slice);
  return length !== undefined && capacity !== undefined && length + Math.max(added, 1) > capacity;
}

function extentOfAtom(facts: Facts, atom: Atom, chain: readonly Value[]): Extent {
  if (atom.kind === 'nil') return { offset: 0, length: 0, capacity: 0 };
  const site = atom.kind === 'ref' ? atom.site : undefined;
  if (!site || site.kind === 'call' || chain.includes(site) || chain.length > MAX_CHAIN) return UNKNOWN;
  switch (site.kind) {
    case 'sliceLiteral':
      return { offset: 0, length: site.length, capacity: site.length };
    case 'make':
      return { offset: 0, length: integerOf(site.sizes[0]), capacity: integerOf(site.sizes.at(-1)) };
    case 'slice':
      return extentOfSlice(facts, site, [...chain, site]);
    case 'append':
      return extentOfAppend(facts, site, [...chain, site]);
    default:
      return UNKNOWN;
  }
}

function extentOfSlice(facts: Facts, { operand, low, high, max }: Slice, chain: readonly Value[]): Extent {
  const array = coreType(pointeeType(operand.type));
  const whole =
    array.kind === 'array'
      ? { offset: 0, length: array.length, capacity: array.length }
      : extentOf(facts, facts.contentsOf(operand), chain);
  const start = low ? integerOf(low) : 0;
  return {
    offset: sum(whole.offset, start),
    length: difference(high ? integerOf(high) : whole.length, start),
    capacity: difference(max ? integerOf(max) : whole.capacity, start),
  };
}

/** The capacity of a grown slice is the runtime's choice. */
function extentOfAppend(facts: Facts, { base, elements, spread }: Append, chain: readonly Value[]): Extent {
  const before = extentOf(facts, facts.contentsOf(base), chain);
  const length = sum(
    before.length,
    spread ? extentOf(facts, facts.contentsOf(spread), chain).length : elements.length,
  );
  const room = difference(before.capacity, length);
  if (room === undefined) return { ...UNKNOWN, length };
  return room >= 0 ? { ...before, length } : { offset: 0, length, capacity: undefined };
}

function sum(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}

function difference(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a - b;
}
