/**
 * Finds a value that is returned or stored by copy while a goroutine or a kept closure has yet to write it.
 * Sound because the writer holds the original's address, and nothing waits for it before the copy is made.
 * Leaves alone copies after a wait, closures that hand out snapshots, and sharers that only read.
 */
import { code, nameOf } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { copiesAfterShareOf } from './detect';
import { returnPointerFix } from './fix';

export const copyAfterShare: Rule = {
  id: 'copy-after-share',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A value is copied away while a goroutine or kept closure goes on writing the original',
  check({ cache, facts, home }) {
    return copiesAfterShareOf(cache, facts).map(({ copy, write, isReturned }) => {
      const { local } = copy.cell.object;
      const name = local && !copy.through ? nameOf(local) : code(home, copy.node);
      const writer = write.at.cause?.timing === 'goroutine' ? 'goroutine' : 'closure';
      return {
        node: copy.node,
        message: `this ${isReturned ? 'returns' : 'stores'} a copy of ${name}, which never sees what the ${writer} writes to the original`,
        related: [related(home, write.node, `the ${writer} writes the original`)],
        fixes: () => [returnPointerFix(home, copy.node, local?.variable)],
      };
    });
  },
};
