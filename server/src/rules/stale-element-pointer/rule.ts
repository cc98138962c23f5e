/**
 * Finds `&s[i]` that is used after an append to `s`.
 * Sound because the append may move the elements, and a write to one array is then missing from the other.
 * Whether it moves them depends on the capacity.
 * Leaves alone a slice whose capacity was chosen, a pointer that is taken again, and reads of an unchanged
 * element.
 */
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { fixesFor } from '../shared/fixing';
import { relatedAt } from '../shared/related';
import { stalePointersOf } from './detect';
import { keepIndexFix } from './fix';

export const staleElementPointer: Rule = {
  id: 'stale-element-pointer',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A pointer to an element is used after an append may have moved the slice',
  check({ cache, facts, home }) {
    return stalePointersOf(cache, facts).map(({ address, slice, growth, use }) => {
      const name = code(home, slice.node);
      return {
        node: address.node,
        message: `an append can move ${name} to a new array, and this pointer is then used while it still points into the old one`,
        related: [relatedAt(growth, `${name} can move here`), relatedAt(use, 'this goes to the old array')],
        fixes: fixesFor(address.node, (pointer) => keepIndexFix(home, pointer)),
      };
    });
  },
};
