/**
 * Finds a write that reaches `http.DefaultClient`, `http.DefaultTransport` or another package-level default through
 * an alias: a variable, a shallow copy, a helper's result, a field or an option's parameter.
 * Sound because the reference is followed back to the global with no copy on the way, and the global starts with
 * content that no code changes by name, so others count on it to stay.
 * Leaves alone `init`, `main` and tests, a write that names the global, one under a lock, and registries, caches and
 * counters.
 */
import { code, quote } from '../../wording/code';
import type { Rule } from '../rule';
import { related, relatedAt } from '../shared/related';
import { defaultWritesOf } from './detect';
import { copyDefaultFix } from './fix';

export const sharedDefaultWrite: Rule = {
  id: 'shared-default-write',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A package-level default is changed through an alias, for the whole program',
  check({ cache, facts, home }) {
    return defaultWritesOf(cache, facts).map((found) => {
      const { mutation, source, variable } = found;
      const pkg = variable.home?.pkg;
      const name = quote(
        pkg && pkg.importPath !== home.pkg.importPath ? `${pkg.name}.${variable.name}` : variable.name,
      );
      const alias = code(home, mutation.reference.node);
      const reason =
        alias === name ? 'it is handed over, and not copied' : `${alias} refers to it, and is no copy`;
      const [named] = source.reads;
      return {
        node: mutation.node,
        message: `this changes ${name} for the whole program: ${reason}`,
        related: [
          ...(named ? [related(named.fn.home, named.value.node, `${name} is shared here`)] : []),
          ...(mutation.inner ? [relatedAt(mutation.inner, 'the write is here')] : []),
        ],
        fixes: () => [copyDefaultFix(home, found)],
      };
    });
  },
};
