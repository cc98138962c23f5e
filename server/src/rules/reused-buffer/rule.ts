/**
 * Finds a slice of a buffer that is kept while the buffer is filled again.
 * Sound because the kept slice is on the buffer's array, and a refill or recycling of that array can follow
 * the keep.
 * Leaves alone bytes that are copied first, and slices that are used only before the refill.
 */
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { expressionOf, fixesFor } from '../shared/fixing';
import { related } from '../shared/related';
import { reusedBuffersOf } from './detect';
import { cloneWindowFix } from './fix';

export const reusedBuffer: Rule = {
  id: 'reused-buffer',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A slice of a buffer is kept while the buffer is filled again',
  supersedes: ['reused-object', 'append-alias'],
  check({ cache, facts, home }) {
    return reusedBuffersOf(cache, facts).map(({ keep, carrier, overwrite, buffer }) => {
      const kept = carrier ? code(home, carrier.node) : 'this';
      const owner = code(home, buffer.kind === 'slice' ? buffer.operand.node : buffer.node);
      const node = carrier && keep.node.start <= carrier.node.start ? carrier.node : keep.node;
      return {
        node,
        message: `${kept} is kept, but it is a window on the memory of ${owner}, which is overwritten afterwards`,
        related: [related(home, overwrite.node, `the memory of ${owner} is reused from here on`)],
        fixes: fixesFor(buffer.node, (source) =>
          cloneWindowFix(home, carrier && expressionOf(carrier.node), source),
        ),
      };
    });
  },
};
