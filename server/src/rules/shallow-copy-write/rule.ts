/**
 * Finds a write into a slice or map of a copied struct, while the original is used again.
 * Sound because the field was not replaced after the copy, so both refer to the same memory. That may be
 * meant, so it is a hint.
 * Leaves alone a field that was given its own slice or map, and an original that is not used again.
 */
import { kindOf } from '../../types/shape';
import { code, nameOf } from '../../wording/code';
import type { Rule } from '../rule';
import { fixesFor } from '../shared/fixing';
import { related } from '../shared/related';
import { shallowWritesOf } from './detect';
import { cloneFieldFix } from './fix';

export const shallowCopyWrite: Rule = {
  id: 'shallow-copy-write',
  category: 'aliasing',
  severity: 'hint',
  summary: 'A map or slice inside a copied struct is written, which changes the original too',
  check({ facts, home }) {
    return shallowWritesOf(facts).map(({ write, local, origin, shared, use }) => {
      const original = code(home, origin.source.node);
      const what = kindOf(shared.type) === 'map' ? 'the same map' : 'on the same array';
      return {
        node: write.node,
        message: `this changes ${original} too: ${nameOf(local)} is a copy of it, but ${code(home, shared.node)} is still ${what}`,
        related: [
          related(home, origin.write.node, `${nameOf(local)} is copied here`),
          related(home, use.node, 'the original is used again here'),
        ],
        fixes: fixesFor(shared.node, (field) => cloneFieldFix(home, field)),
      };
    });
  },
};
