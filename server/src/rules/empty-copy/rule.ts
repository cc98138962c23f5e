/**
 * Finds a `copy` into a slice of length 0.
 * Sound because the length is 0 on every path, and `copy` never goes past the length.
 * Leaves alone a destination whose length is unknown or differs between paths, and a source that is empty too.
 */
import { soleOriginOf } from '../../flow/origins';
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { emptyCopiesOf } from './detect';
import { emptyCopyFixes } from './fix';

export const emptyCopy: Rule = {
  id: 'empty-copy',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A `copy` goes into a slice of length 0, so it copies nothing',
  check({ cache, facts, home }) {
    return emptyCopiesOf(cache, facts).map((copy) => {
      const name = code(home, copy.target.node);
      const origin = soleOriginOf(facts, copy.target);
      const hasCapacity = origin?.kind === 'make' && origin.sizes.length > 1;
      const reason = hasCapacity
        ? '`copy` fills the length, not the capacity'
        : '`copy` never makes a slice longer';
      return {
        node: copy.call.node,
        message: `this copies nothing, as ${name} has length 0 and ${reason}`,
        related: origin ? [related(home, origin.node, `${name} gets length 0 here`)] : [],
        fixes: () => emptyCopyFixes(facts, copy),
      };
    });
  },
};
