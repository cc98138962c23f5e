/**
 * Finds a nil pointer that becomes an interface value, which is then an `error` result or is compared with
 * nil.
 * Sound because an interface that has a type is never nil. The pointer need be nil on only one path,
 * which has to be shown, through the callee that made it too.
 * Leaves alone pointers that are tested first, a written `(*T)(nil)`, and interfaces that are never compared.
 */
import { code, typeCode } from '../../wording/code';
import type { Rule } from '../rule';
import { fixesFor } from '../shared/fixing';
import { related, relatedAt } from '../shared/related';
import { typedNilsOf } from './detect';
import { plainNilFix } from './fix';

export const typedNil: Rule = {
  id: 'typed-nil',
  category: 'nil',
  severity: 'warning',
  summary: 'A nil pointer becomes an interface value, which is then not nil',
  check({ cache, facts, home }) {
    return typedNilsOf(cache, facts).map(({ box: { operand, type }, nil, comparison }) => {
      const outcome = comparison ? 'is not equal to nil' : 'is not nil, so the caller sees a failure';
      const compared = comparison ? [relatedAt(comparison, 'this does not see the nil pointer inside')] : [];
      return {
        node: operand.node,
        message: `${code(home, operand.node)} can be a nil ${typeCode(home, operand.type)}, and the ${typeCode(home, type)} that holds it ${outcome}`,
        related: [related(home, nil, 'the nil comes from here'), ...compared],
        fixes: fixesFor(operand.node, (pointer) => plainNilFix(home, pointer)),
      };
    });
  },
};
