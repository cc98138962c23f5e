import { keepIndexFix } from '../../edit/fixes/keep-index';
import { stalePointersOf } from '../../flow/hazards/element-pointers';
import { fixesFor } from '../fixing';
import type { Rule } from '../rule';
import { code, relatedAt } from '../wording';

export const staleElementPointer: Rule = {
  id: 'stale-element-pointer',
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
