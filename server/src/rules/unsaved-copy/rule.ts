/**
 * Finds a copy of an element or entry that is changed and read, but never stored back.
 * Sound because the original is not written and the copy does not leave whole. That may be meant, so it is a
 * hint.
 * Leaves alone copies that are stored back, returned or passed on, whole or in the part that changed; numbers
 * and strings; and collections that are never read again.
 */
import type { Rule } from '../rule';
import { copyPhrase, withVariables, writePhrase } from '../shared/lost-writes';
import { reportOnCopy } from '../shared/save-copy';
import { unsavedWritesOf } from './detect';

export const unsavedCopy: Rule = {
  id: 'unsaved-copy',
  category: 'lost writes',
  severity: 'hint',
  summary: 'A copy of an element or entry is changed and read, but never stored back',
  check(subject) {
    const { home, facts } = subject;
    return withVariables(unsavedWritesOf(facts)).map((unsaved) => {
      const message = `${copyPhrase(home, unsaved)} and is never stored back, so ${writePhrase(home, unsaved)} stays in the copy`;
      return reportOnCopy(subject, unsaved, message);
    });
  },
};
