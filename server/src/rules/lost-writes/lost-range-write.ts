import type { Rule } from '../rule';
import { reportOnCopy } from './save-copy';
import { lostWrites } from './shared';

export const lostRangeWrite: Rule = {
  id: 'lost-range-write',
  severity: 'warning',
  summary: 'A loop writes to its copy of an element',
  check: (subject) => lostWrites(subject, 'range').map((lost) => reportOnCopy(subject, lost)),
};
