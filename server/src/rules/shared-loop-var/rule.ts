/**
 * Finds an address of a loop variable, or a closure over it, that outlives the iteration, before Go 1.22.
 * Sound because the file's language version gives the loop one variable, and another iteration can follow the
 * keep.
 * Leaves alone Go 1.22 and later, a loop that ends straight after the keep, and uses within the iteration.
 */
import { nameOf } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { sharedLoopVariablesOf } from './detect';
import { copyLoopVariableFix } from './fix';

export const sharedLoopVar: Rule = {
  id: 'shared-loop-var',
  category: 'aliasing',
  severity: 'warning',
  summary: "Before Go 1.22, a loop variable's address or closure outlives its iteration",
  supersedes: ['range-copy-address'],
  goplsSources: ['loopclosure'],
  check({ cache, facts, home }) {
    return sharedLoopVariablesOf(cache, facts).map(({ local, loop, node, captured, keep }) => {
      const name = nameOf(local);
      const version = `Go 1.${home.pkg.goVersionOf(home.declaration.file)}`;
      const holder = captured ? 'this closure sees' : 'this pointer will point to';
      const { variable } = local;
      return {
        node,
        message: `in ${version} all iterations share one ${name}, so ${holder} whatever a later iteration puts there`,
        related: [related(home, keep.node, 'it outlives the iteration here')],
        fixes: () => (variable ? [copyLoopVariableFix(home, loop.node, variable)] : []),
      };
    });
  },
};
