/**
 * Finds a struct or array above the size limit that is copied on each call or iteration.
 * Sound because sizes follow the build target's layout. Whether the copy matters is not known, so it is a
 * hint.
 * Leaves alone tests, copies that are changed, types of unknown size, and parameters that an interface or a func type dictates. It speaks
 * once for each type in a package.
 */
import { quote, typeCode } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { firstLargeCopiesIn } from './detect';
import { noCopyFix } from './fix';

export const largeCopy: Rule = {
  id: 'large-copy',
  category: 'advice',
  severity: 'hint',
  summary: 'A large value is copied on every call or iteration',
  check({ cache, facts, home, largeCopyBytes }) {
    return firstLargeCopiesIn(cache, facts.fn, largeCopyBytes).map(({ first, others }) => {
      const { ident, range, size, variable } = first;
      const places = others.length === 1 ? 'one other place' : `${others.length} other places`;
      const more =
        others.length > 0 ? `; the package copies ${typeCode(home, variable.type)} in ${places} too` : '';
      return {
        node: ident,
        message: `each ${range ? 'iteration' : 'call'} copies ${size} bytes into ${quote(ident.name)}${more}`,
        related: others.map((other) =>
          related(other.fn.home, other.ident, `${quote(other.ident.name)} is a copy too`),
        ),
        fixes: () => [noCopyFix(cache, first)],
      };
    });
  },
};
