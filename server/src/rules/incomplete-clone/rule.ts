/**
 * Finds a `Clone` or `DeepCopy` method that leaves out a field, or that clones one map or slice and shares another.
 * Sound because the method builds one value that no other code has a hand in, and its text never names the field.
 * That may be meant, so it is a hint.
 * Leaves alone locks, channels, caches, fields that nothing sets, and whatever a comment speaks of.
 */
import type { Variable } from '../../types/entity';
import { quote } from '../../wording/code';
import { listOf } from '../../wording/words';
import type { Related } from '../finding';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { type IncompleteClone, incompleteCloneOf } from './detect';
import { completeCloneFix } from './fix';

export const incompleteClone: Rule = {
  id: 'incomplete-clone',
  category: 'aliasing',
  severity: 'hint',
  summary:
    'A `Clone` or `DeepCopy` method leaves out a field, or shares one map or slice while it clones another',
  check({ cache, facts: { fn }, home }) {
    const clone = incompleteCloneOf(cache, fn);
    if (!clone) return [];
    return [
      {
        node: clone.copy.node,
        message: `${quote(fn.func?.name ?? fn.name)} ${faultsOf(clone).join('; and it ')}`,
        related: [...clone.omitted, ...clone.shared].flatMap(whereDeclared),
        fixes: () => [completeCloneFix(home, clone)],
      },
    ];
  },
};

function faultsOf({ omitted, shared, cloned, receiver }: IncompleteClone): string[] {
  const faults: string[] = [];
  if (omitted.length > 0) {
    faults.push(
      `leaves out ${namesOf(omitted)}, so the copy has ${omitted.length > 1 ? 'zero values' : 'the zero value'} there`,
    );
  }
  if (cloned && shared.length > 0) {
    faults.push(
      `clones ${quote(cloned.name)} but not ${namesOf(shared)}, which the copy still shares with ${quote(receiver.name)}`,
    );
  }
  return faults;
}

function namesOf(fields: readonly Variable[]): string {
  return listOf(fields.map(({ name }) => quote(name)));
}

function whereDeclared({ home, ident, name }: Variable): Related[] {
  return home && ident ? [related(home, ident, `${quote(name)} is declared here`)] : [];
}
