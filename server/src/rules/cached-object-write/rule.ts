/**
 * Finds a write to the result of a function whose doc comment says that it is read-only, or of a Kubernetes lister.
 * Sound because the function's author has said that others share the result, and a path leads from the call to the
 * write on which no copy takes its place.
 * Leaves alone what `DeepCopy` or `Clone` gave, a struct's own fields once it is copied by value, the order of a new
 * list, and what a method does under a lock or, unless it is a setter, to a private field.
 */
import { calledFunc } from '../../flow/summary/library';
import { calleeNameOf } from '../../ir/callee-name';
import type { Call } from '../../ir/ir';
import type { Func } from '../../types/entity';
import { quote } from '../../wording/code';
import type { Related } from '../finding';
import type { Rule } from '../rule';
import { related, relatedAt } from '../shared/related';
import { type CachedWrite, cachedWritesOf } from './detect';
import { copyCachedFix } from './fix';

export const cachedObjectWrite: Rule = {
  id: 'cached-object-write',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A result that is documented as read-only is changed',
  check({ cache, facts, home }) {
    return cachedWritesOf(cache, facts).map((found) => {
      const { mutation, call, source } = found;
      const reason = source.documented
        ? `${commentOf(source.documented, call)} says that it is read-only`
        : "a lister's objects are those of its cache";
      return {
        node: mutation.node,
        message: `this changes what ${quote(calleeNameOf(call))} returned for everyone who shares it: ${reason}`,
        related: [related(home, call.node, 'it is returned here'), ...relatedElsewhere(found)],
        fixes: () => [copyCachedFix(home, found)],
      };
    });
  },
};

function commentOf(documented: Func, call: Call): string {
  return calledFunc(call) === documented ? 'its comment' : `the comment of ${quote(documented.name)}`;
}

function relatedElsewhere({ mutation: { inner }, source: { documented } }: CachedWrite): Related[] {
  const comment =
    documented?.home &&
    documented.ident &&
    related(documented.home, documented.ident, 'its comment is above this');
  return [...(inner ? [relatedAt(inner, 'the write is here')] : []), ...(comment ? [comment] : [])];
}
