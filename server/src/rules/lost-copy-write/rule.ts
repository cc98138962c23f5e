import type { Rule } from '../rule';
import { lostWrites } from '../shared/lost-writes';
import { reportOnCopy } from '../shared/save-copy';

export const lostCopyWrite: Rule = {
  id: 'lost-copy-write',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A local copy of an entry, element, field or pointed-to value is written and dropped',
  goplsSources: ['unusedwrite', 'SA4005'],
  check: (subject) => lostWrites(subject, 'copy').map((lost) => reportOnCopy(subject, lost)),
};
