/**
 * Finds a `:=` that hides an outer variable which is later read, still unset.
 * Sound because nothing else sets the outer variable, so that read can only see its zero value.
 * Leaves alone `err` and `ok`, an inner value that is made from the outer one, and an outer variable that is
 * set elsewhere.
 */
import { quote } from '../../wording/code';
import type { Rule } from '../rule';
import { related, relatedAt } from '../shared/related';
import { shadowsOf } from './detect';
import { assignOuterFix } from './fix';

export const shadowedWrite: Rule = {
  id: 'shadowed-write',
  category: 'lost writes',
  severity: 'warning',
  summary: '`:=` declares a new variable where the outer one was meant',
  check({ cache, facts, home }) {
    const shadows = shadowsOf(cache, facts);
    return shadows.map(({ statement, name, outer, read }) => {
      const variable = quote(name.name);
      const names = shadows.filter((shadow) => shadow.statement === statement).map((shadow) => shadow.name);
      const declared =
        outer.ident && outer.home
          ? [related(outer.home, outer.ident, `the outer ${variable} is declared here`)]
          : [];
      return {
        node: name,
        message: `\`:=\` declares a new ${variable}, so the ${outer.role === 'global' ? "package's" : 'outer'} ${variable} is never set`,
        related: [...declared, relatedAt(read, `the outer ${variable} is read here, still unset`)],
        fixes: () => [assignOuterFix(home, statement, names)],
      };
    });
  },
};
