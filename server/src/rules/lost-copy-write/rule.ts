/**
 * Finds a write to a local copy of an entry, element, field or pointed-to value that nothing reads.
 * Sound because the variable was set by copying: every read that could see the write is known, and none
 * follows it on any path.
 * Leaves alone a copy that is stored back or passed on. One that is only read again is for `unsaved-copy`.
 */
import type { Rule } from '../rule';
import { lostWrites } from '../shared/lost-writes';
import { reportOnCopy } from '../shared/save-copy';

export const lostCopyWrite: Rule = {
  id: 'lost-copy-write',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A local copy of an entry, element, field or pointed-to value is written and dropped',
  goplsSources: ['unusedwrite', 'SA4005'],
  check: (subject) => lostWrites(subject, 'lost-copy-write').map((lost) => reportOnCopy(subject, lost)),
};
