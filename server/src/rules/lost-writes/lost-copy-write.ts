import type { Rule } from '../rule';
import { reportOnCopy } from './save-copy';
import { lostWrites } from './shared';

export const lostCopyWrite: Rule = {
  id: 'lost-copy-write',
  severity: 'warning',
  summary: 'A local copy of an entry, element, field or pointed-to value is written and dropped',
  check: (subject) => lostWrites(subject, 'copy').map((lost) => reportOnCopy(subject, lost)),
};
