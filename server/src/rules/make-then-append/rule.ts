/**
 * Finds an append to a slice that was made with a length and never filled.
 * Sound because nothing writes the first elements, before or after, so they stay zero.
 * Leaves alone a `make` with a capacity, elements that are set by index, `copy` or a call, and padding in
 * binary data.
 */
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { leadingZerosOf } from './detect';
import { lengthToCapacityFix } from './fix';

export const makeThenAppend: Rule = {
  id: 'make-then-append',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A slice that was made with a length is appended to, after zeros that are never set',
  check({ cache, facts, home }) {
    return leadingZerosOf(cache, facts).map(({ make, append }) => {
      const length = code(home, make.sizes[0]?.node ?? make.node);
      const { node } = make;
      return {
        node: append.node,
        message: `${code(home, append.value.base.node)} was made with length ${length}, so this appends after that many zero values, which are never set`,
        related: [related(home, node, `${length} is the length here, not the capacity`)],
        fixes: () => (node.kind === 'CallExpr' ? [lengthToCapacityFix(home, node)] : []),
      };
    });
  },
};
