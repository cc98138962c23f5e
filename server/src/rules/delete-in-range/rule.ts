/**
 * Finds an element that is cut from a slice while a `range` over that slice goes on.
 * Sound because `range` keeps the old length and array, in which the later elements have moved down, and a path
 * leads from the deletion to another turn that can delete again.
 * Leaves alone a loop that is left next, an index loop, and a range over a clone or over `slices.Backward`.
 */
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { deletionsInRangeOf } from './detect';
import { deletionFixes } from './fix';

export const deleteInRange: Rule = {
  id: 'delete-in-range',
  category: 'aliasing',
  severity: 'warning',
  summary: 'An element is cut from a slice while a `range` over it goes on',
  supersedes: ['append-alias'],
  check({ cache, facts, home }) {
    return deletionsInRangeOf(cache, facts).map((deletion) => {
      const { subject } = deletion.ranging.node;
      const name = code(home, subject);
      return {
        node: deletion.node,
        message: `after this deletion the loop skips an element of ${name} and runs past its new end, as \`range\` keeps the old positions and length`,
        related: [related(home, subject, `the length of ${name} is read once, here`)],
        fixes: () => deletionFixes(home, deletion),
      };
    });
  },
};
