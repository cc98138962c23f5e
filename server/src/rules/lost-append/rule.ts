/**
 * Finds an append to, or a reslice of, a copied slice header that then goes nowhere, and a call of
 * `slices.Delete` or its kin that stands as a statement.
 * Sound because the new length is only in the copy: every read that could see the write is known, and none
 * follows it on any path.
 * Leaves alone a result that is returned, stored or read, and writes to elements, which the caller does see.
 */
import type { Fix } from '../../edit/fix';
import { nameOf } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { withSideEffects } from '../shared/fixes/side-effects';
import { lostWrites } from '../shared/lost-writes';
import { reportOnCopy } from '../shared/save-copy';
import { droppedResults } from './dropped';
import { sliceParameterFixes } from './fix';
import { namesOfOriginal } from './original';

export const lostAppend: Rule = {
  id: 'lost-append',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A copy of a slice header is appended to or resliced, and the new header goes nowhere',
  goplsSources: ['SA4006', 'SA4009', 'SA4010', 'unusedresult'],
  check: (subject) => [...lostHeaders(subject), ...droppedResults(subject)],
};

function lostHeaders(subject: Subject): Report[] {
  const { home } = subject;
  return lostWrites(subject, 'lost-append').map((lost) => {
    const { origin, write, local, variable } = lost;
    const change =
      write.how === 'grow' ? 'never sees what is appended here' : 'keeps its old start and length';
    if ('source' in origin) {
      const { copied, holder } = namesOfOriginal(subject, origin.source);
      return reportOnCopy(
        subject,
        lost,
        `${nameOf(local)} is a copy of the header of ${copied}, so ${holder} ${change}`,
      );
    }
    const message = `${nameOf(local)} is a copy of the caller's slice header, so the caller's slice ${change}`;
    const fixes = (): Fix[] => withSideEffects(subject.facts, lost, sliceParameterFixes(home, variable));
    return { ...reportOnCopy(subject, lost, message), fixes };
  });
}
