/**
 * Finds a write that nothing reads to a local copy of an entry, element, field or pointed-to value, or to the
 * copy that a getter returned.
 * Sound because the variable was set by copying, or the getter hands out the only reference to something new: every
 * read that could see the write is known, and none follows it on any path.
 * Leaves alone a copy that is stored back or passed on. One that is only read again is for `unsaved-copy`.
 */
import { code } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { lostWrites } from '../shared/lost-writes';
import { related } from '../shared/related';
import { reportOnCopy } from '../shared/save-copy';
import { handBackFixes } from './fix';
import { droppedResultsOf } from './getters';

export const lostCopyWrite: Rule = {
  id: 'lost-copy-write',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A local copy of an entry, element, field or pointed-to value is written and dropped',
  goplsSources: ['unusedwrite', 'SA4005', 'SA4027'],
  check: (subject) => [
    ...lostWrites(subject, 'lost-copy-write').map((lost) => reportOnCopy(subject, lost)),
    ...reportsOnResults(subject),
  ],
};

function reportsOnResults({ cache, facts, home }: Subject): Report[] {
  const all = droppedResultsOf(cache, facts);
  return all.map((dropped) => {
    const { write, call } = dropped;
    // A run of changes needs handing back only once, after the last.
    const last = all.findLast((other) => other.call === call && other.write.at.block === write.at.block);
    return {
      node: write.node,
      message: `${code(home, call.node)} returns a new copy each time, so this change to it is lost`,
      related: [related(home, call.node, 'the copy is made here')],
      fixes: () => handBackFixes(home, last ?? dropped),
    };
  });
}
