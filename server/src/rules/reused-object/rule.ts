/**
 * Finds a loop that overwrites one variable or map and keeps a reference to it each time round.
 * Sound because the object is made outside the loop, so every kept reference is to the same one.
 * Leaves alone objects that the loop only reads or adds to, kept copies, and a loop that ends after the keep.
 */
import { nameOf } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { reusedObjectsOf } from './detect';
import { declareInLoopFix } from './fix';

export const reusedObject: Rule = {
  id: 'reused-object',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A loop overwrites one variable or map and keeps it each time round',
  check({ cache, facts, home }) {
    return reusedObjectsOf(cache, facts).map(({ keep, carrier, overwrite, local, loop }) => {
      const name = nameOf(local);
      const { variable } = local;
      return {
        node: carrier?.node ?? keep.node,
        message: `every iteration keeps the same ${name} and then overwrites it, so all the entries end up showing the last value`,
        related: [related(home, overwrite.node, `${name} is overwritten here`)],
        fixes: () => (variable ? [declareInLoopFix(home, loop.node, variable)] : []),
      };
    });
  },
};
