/**
 * Finds a write to a copy that is afterwards only printed, where the original is then printed unchanged.
 * Sound because every read that could see the write is known, and each is a print. To show a changed copy may be
 * the point, so it is a hint.
 * Leaves alone masking, defaults, counters, functions that exist to show a value, and an original that nobody prints.
 */
import { copyPhrase, whereCopied, writePhrase } from '../shared/lost-writes';
import type { Rule } from '../rule';
import { related, relatedAt } from '../shared/related';
import { printedCopiesOf } from './detect';
import { lostWriteFixes } from './fix';

export const printedCopy: Rule = {
  id: 'printed-copy',
  category: 'lost writes',
  severity: 'hint',
  summary: 'A copy is changed and then only printed, which hides that the original stays as it was',
  check(subject) {
    const { cache, facts, home } = subject;
    return printedCopiesOf(cache, facts).map((printed) => ({
      node: printed.write.node,
      message: `${copyPhrase(home, printed)}, so ${writePhrase(home, printed)} shows in the print that follows, and is then lost`,
      related: [
        ...whereCopied(home, printed),
        related(home, printed.print, 'this prints the changed copy'),
        relatedAt(printed.printOfOriginal, 'this prints the original, which is unchanged'),
      ],
      fixes: () => lostWriteFixes(subject, printed),
    }));
  },
};
