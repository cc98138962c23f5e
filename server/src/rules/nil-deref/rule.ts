/**
 * Finds a pointer that is followed while it is nil.
 * Sound because it is nil on every path that leads there, and no other code can have set it.
 * Leaves alone pointers that are nil on only some paths, methods that check for nil, placeholders in stubs and
 * examples, and a nil that `shadowed-write` explains.
 */
import type { Rule } from '../rule';
import { nilUsesOf } from './detect';
import { reportOnNil } from './report';

export const nilDeref: Rule = {
  id: 'nil-deref',
  category: 'nil',
  severity: 'warning',
  summary: 'A pointer that is nil on every path is followed',
  goplsSources: ['nilness'],
  check({ cache, facts, home }) {
    return nilUsesOf(cache, facts)
      .filter(({ kind }) => kind === 'pointer')
      .map((use) => reportOnNil(home, use));
  },
};
