/**
 * Finds a loop over an array that writes elements which it has yet to reach.
 * Sound because `range` copies an array before the first turn, so the value variable gets the old element.
 * Leaves alone a write to the current or an earlier element, an index that may be either, and moving each value up
 * unchanged, which relies on the copy.
 */
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { unseenWritesOf } from './detect';
import { rangeOverAddressFix } from './fix';

export const rangeArrayCopy: Rule = {
  id: 'range-array-copy',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A loop ranges over a copy of an array, and so misses its own writes to later elements',
  check({ facts, home }) {
    return unseenWritesOf(facts).map(({ loop, value, element }) => ({
      node: loop.subject,
      message: `${code(home, value)} never sees the write to ${code(home, element.node)}, as \`range\` takes its values from a copy of the array ${code(home, loop.subject)}`,
      related: [related(home, element.node, 'this changes the array, and not the copy')],
      fixes: () => [rangeOverAddressFix(home, loop.subject)],
    }));
  },
};
