import { flagVariableFix } from '../../edit/fixes/flag';
import { earlyFlagReadsOf } from '../../flow/hazards/flags';
import type { Rule } from '../rule';
import { code, related } from '../wording';

export const earlyDeref: Rule = {
  id: 'early-deref',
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
