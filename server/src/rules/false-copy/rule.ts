/**
 * Finds a second pointer that is taken for a copy: `&*p` that is then changed, and `before := p` that is compared
 * with `p` after a write.
 * Sound because `&*p` is `p` by the language's rules, and neither name is given another pointer on the way to the
 * comparison.
 * Leaves alone a second name that is only read or is only a shorthand, and a pointer that is replaced in between.
 */
import { kindOf } from '../../types/shape';
import { code, quote } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { related, relatedAt } from '../shared/related';
import { type SameAddress, sameAddressesOf } from './address';
import { copyPointeeFix, copySnapshotFix } from './fix';
import { type FalseSnapshot, falseSnapshotsOf } from './snapshot';

const SHARING: Readonly<Record<string, string>> = {
  map: 'is the same map as',
  slice: 'is on the same array as',
};

export const falseCopy: Rule = {
  id: 'false-copy',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A second pointer to the same value is taken for a copy of it',
  goplsSources: ['SA4001'],
  check: (subject) => [
    ...sameAddressesOf(subject.cache, subject.facts).map((found) => reportAddress(subject, found)),
    ...falseSnapshotsOf(subject.facts).map((found) => reportSnapshot(subject, found)),
  ],
};

function reportAddress({ home }: Subject, found: SameAddress): Report {
  const { address, value, write } = found;
  return {
    node: address,
    message: `${code(home, address)} copies nothing: it is ${code(home, value.operand)} again, so a write through either changes both`,
    related: write ? [relatedAt(write, 'this changes both')] : [],
    fixes: () => [copyPointeeFix(home, found)],
  };
}

function reportSnapshot({ home }: Subject, found: FalseSnapshot): Report {
  const { snapshot, source, write, comparison } = found;
  const name = quote(snapshot.name);
  const sharing = SHARING[kindOf(snapshot.type)] ?? 'points to the same value as';
  return {
    node: snapshot.ident ?? source,
    message: `${name} does not keep the old value: it ${sharing} ${code(home, source)}, so the later comparison never sees a change`,
    related: [
      related(home, write, `${name} sees this change too`),
      related(home, comparison.node, 'this compares the value with itself'),
    ],
    fixes: () => [copySnapshotFix(home, found)],
  };
}
