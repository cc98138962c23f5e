/**
 * Finds an index past a slice's length, and a slicing past its capacity.
 * Sound because the length or capacity is the same on every path, and the conditions on one path let it get there.
 * Leaves alone a slice that has been appended to by an unknown amount, or that comes from elsewhere.
 */
import { soleOriginOf } from '../../flow/origins';
import type { Home } from '../../types/entity';
import { code } from '../../wording/code';
import type { Value } from '../../ir/ir';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { type Overrun, overrunsOf } from './detect';
import { overrunFixes } from './fix';

export const pastLength: Rule = {
  id: 'past-length',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A slice is indexed past its length, or resliced past its capacity',
  check({ cache, facts, home }) {
    return overrunsOf(cache, facts).map((overrun) => {
      const origin = overrun.size === undefined ? undefined : soleOriginOf(facts, overrun.slice);
      const note = `${code(home, overrun.slice.node)} gets its ${overrun.limit} here`;
      return {
        node: overrun.access.node,
        message: describe(home, overrun, origin),
        related: origin ? [related(home, origin.node, note)] : [],
        fixes: () => overrunFixes(facts, overrun),
      };
    });
  },
};

function describe(home: Home, { access, slice, limit, size }: Overrun, origin: Value | undefined): string {
  const name = code(home, slice.node);
  const panics = `${code(home, access.node)} panics`;
  if (size === undefined) return `${panics}, as the last index of ${name} is one less than its length`;
  const capacity = limit === 'length' && origin?.kind === 'make' ? origin.sizes[1] : undefined;
  const aside = capacity ? `: ${code(home, capacity.node)} is only its capacity` : '';
  return `${panics}, as ${name} has ${limit} ${size}${aside}`;
}
