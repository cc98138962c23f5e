/**
 * Finds a read of a flag's value that comes before the flags are parsed.
 * Sound because only parsing sets the value, so an earlier read gives the default. Globals and `init` come
 * before `main`.
 * Leaves alone reads after `Parse`, flags that the code sets itself, and functions whose turn is not known.
 */
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { earlyFlagReadsOf } from './detect';
import { flagVariableFix } from './fix';

export const earlyDeref: Rule = {
  id: 'early-deref',
  category: 'aliasing',
  severity: 'warning',
  summary: "A flag's value is read before the flags are parsed",
  check({ cache, facts, home }) {
    return earlyFlagReadsOf(cache, facts).map(({ read: { node }, parse }) => ({
      node,
      message: `${code(home, node)} is read before \`Parse\` has set it, so it is always the default`,
      related: parse ? [related(home, parse.node, 'the flags are parsed only here')] : [],
      fixes: () => (node.kind === 'StarExpr' ? [flagVariableFix(home, node)] : []),
    }));
  },
};
