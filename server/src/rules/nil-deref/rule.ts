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
