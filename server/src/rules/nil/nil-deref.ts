import { eventsOfKind } from '../../flow/carrying';
import type { Rule } from '../rule';
import { reportOnNil } from './nil-use';

export const nilDeref: Rule = {
  id: 'nil-deref',
  severity: 'warning',
  summary: 'A pointer that is nil on every path is followed',
  check({ facts, home }) {
    return eventsOfKind(facts, 'nil')
      .filter(({ place, reference }) => place.kind === 'deref' && reference.kind !== 'zero')
      .map((use) => reportOnNil(home, use, 'following it'));
  },
};
