import { pointerTo } from '../../types/universe';
import type { Rule } from '../rule';
import { fixesFor } from '../shared/fixing';
import { quote, typeCode } from '../wording';
import { missingPointerMethodsOf } from './detect';
import { usePointerFix } from './fix';

export const pointerMethodSet: Rule = {
  id: 'pointer-method-set',
  category: 'addresses',
  severity: 'warning',
  summary: 'A value is used as an interface that only its pointer implements',
  supersedes: ['lock-copy', 'needs-pointer'],
  goplsSources: ['compiler'],
  check({ facts, home }) {
    return missingPointerMethodsOf(facts.fn).map(({ box: { operand, type }, method }) => ({
      node: operand.node,
      message: `${typeCode(home, operand.type)} does not implement ${typeCode(home, type)}, but ${typeCode(home, pointerTo(operand.type))} does: ${quote(method.name)} has a pointer receiver`,
      fixes: fixesFor(operand.node, (value) => usePointerFix(home, value)),
    }));
  },
};
