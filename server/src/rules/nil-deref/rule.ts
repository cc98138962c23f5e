/**
 * Finds a pointer that is followed while it is nil.
 * Sound because it is nil on every path that leads there, and no other code can have set it. Or the function itself
 * reckons with a failure that leaves it nil, and from that failure the use is reached whatever else is so.
 * Leaves alone other pointers that are nil on only some paths, errors that are ignored, methods that check for nil,
 * placeholders in stubs and examples, and a nil that `shadowed-write` explains.
 */
import { sameValue } from '../../ir/same';
import { operationOf } from '../../ir/visit';
import type { Rule } from '../rule';
import { usesAfterFailureOf } from './after-failure';
import { nilUsesOf } from './detect';
import { reportOnNil } from './report';
import { reportOnFailure } from './report-failure';

export const nilDeref: Rule = {
  id: 'nil-deref',
  category: 'nil',
  severity: 'warning',
  summary: 'A pointer is followed where it is nil: on every path, or after a failure',
  goplsSources: ['nilness'],
  check({ cache, facts, home }) {
    const always = nilUsesOf(cache, facts).filter(({ kind }) => kind === 'pointer');
    const afterFailure = usesAfterFailureOf(cache, facts).filter(({ use }) =>
      always.every(
        ({ reference }) =>
          !sameValue(reference, use.reference) ||
          operationOf(facts.fn, reference)?.operation !== use.operation,
      ),
    );
    return [
      ...always.map((use) => reportOnNil(home, use)),
      ...afterFailure.map((found) => reportOnFailure(home, found)),
    ];
  },
};
