/**
 * Finds a comparison, or a lookup, of a pointer that is too new for the other side to hold it.
 * Sound because the pointer comes from an allocation that has been handed to nothing which the other side can
 * come from, in this function or at each of its calls. A field that holds an optional number or string gets a new
 * pointer with each value, from a decoder or from the package, so its address says nothing of that value.
 * Leaves alone nil, sentinels, nodes that link to their own kind, tests, checks that two pointers differ, and a
 * comparison that stands beside one of the values.
 */
import type { Fix } from '../../edit/fix';
import { textOf } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { code, quote } from '../../wording/code';
import type { Related } from '../finding';
import type { Report, Rule, Subject } from '../rule';
import { isKnownSet } from '../shared/known-set';
import { related, relatedAt } from '../shared/related';
import { type NewPointer, type VainComparison, vainComparisonsOf } from './detect';
import { compareValuesFix } from './fix';
import { isInTest } from './intent';
import { type VainLookup, vainLookupsOf } from './lookups';

export const pointerCompare: Rule = {
  id: 'pointer-compare',
  category: 'addresses',
  severity: 'warning',
  summary: 'A new pointer is compared or looked up by its address, so it never matches',
  check: (subject) =>
    isInTest(subject.facts)
      ? []
      : [
          ...vainComparisonsOf(subject.cache, subject.facts).map((vain) => reportComparison(subject, vain)),
          ...vainLookupsOf(subject.cache, subject.facts).map((vain) => reportLookup(subject, vain)),
        ],
};

function reportComparison({ cache, facts, home }: Subject, vain: VainComparison): Report {
  const { node, left, right, operator } = vain.comparison;
  const outcome = vain.mayBeNil ? 'match only while both pointers are nil' : 'never match';
  const fixes = (): Fix[] => {
    const areSet = [left, right].every((side) => isKnownSet(cache, facts, side));
    return node.kind === 'BinaryExpr' ? [compareValuesFix(home, node, areSet)] : [];
  };
  const { optional } = vain;
  if (optional) {
    const { home: declarer, ident, name } = optional;
    return {
      node,
      message: `equal values do not match here: ${quote(name)} is a pointer, so ${quote(operator)} compares addresses`,
      related: declarer && ident ? [related(declarer, ident, `${quote(name)} holds an optional value`)] : [],
      fixes,
    };
  }
  return {
    node,
    message: `these ${outcome}: ${quote(operator)} compares addresses, and ${newPhrase(home, vain)}`,
    related: whereMade(vain),
    fixes,
  };
}

function reportLookup({ home }: Subject, vain: VainLookup): Report {
  const unless = vain.mayBeNil ? ' unless the pointer is nil' : '';
  return {
    node: vain.holder.node,
    message: `this is never found in ${code(home, vain.searched.node)}${unless}: the search goes by address, and ${newPhrase(home, vain)}`,
    related: whereMade(vain),
  };
}

function newPhrase(home: Home, { holder, names }: NewPointer): string {
  if (names.length === 0) return `${code(home, holder.node)} is a new pointer`;
  const isNamed = holder.node.kind === 'Ident' || holder.node.kind === 'SelectorExpr';
  const field = isNamed
    ? quote([textOf(home.declaration.file, holder.node), ...names].join('.'))
    : `the field ${quote(names.join('.'))} of ${code(home, holder.node)}`;
  return `${field} is a new pointer`;
}

function whereMade({ made, holder }: NewPointer): Related[] {
  return made && made.node !== holder.node ? [relatedAt(made, 'the pointer is made here')] : [];
}
