/**
 * Finds a write to a range loop's value variable that nothing reads.
 * Sound because the variable is a copy of the element: every read that could see the write is known, and none
 * follows it on any path.
 * Leaves alone a copy that is stored back, appended, returned or passed on, and elements that are pointers.
 */
import type { Rule } from '../rule';
import { lostWrites } from '../shared/lost-writes';
import { reportOnCopy } from '../shared/save-copy';

export const lostRangeWrite: Rule = {
  id: 'lost-range-write',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A loop writes to its copy of an element',
  goplsSources: ['unusedwrite', 'SA4005'],
  check: (subject) => lostWrites(subject, 'lost-range-write').map((lost) => reportOnCopy(subject, lost)),
};
