import type { Rule } from '../rule';
import { lostWrites } from '../shared/lost-writes';
import { reportOnCopy } from '../shared/save-copy';

export const lostRangeWrite: Rule = {
  id: 'lost-range-write',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A loop writes to its copy of an element',
  goplsSources: ['unusedwrite', 'SA4005'],
  check: (subject) => lostWrites(subject, 'range').map((lost) => reportOnCopy(subject, lost)),
};
