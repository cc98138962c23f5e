import { nilUsesOf } from '../../flow/hazards/nil-uses';
import type { Rule } from '../rule';
import { reportOnNil } from './nil-use';

export const nilDeref: Rule = {
  id: 'nil-deref',
  severity: 'warning',
  summary: 'A pointer that is nil on every path is followed',
  check({ cache, facts, home }) {
    return nilUsesOf(cache, facts)
      .filter(({ kind }) => kind === 'pointer')
      .map((use) => reportOnNil(home, use));
  },
};
