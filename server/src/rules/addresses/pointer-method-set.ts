import { usePointerFix } from '../../edit/fixes/address';
import { missingPointerMethodsOf } from '../../flow/hazards/unaddressable';
import { pointerTo } from '../../types/universe';
import { fixesFor } from '../fixing';
import type { Rule } from '../rule';
import { quote, typeCode } from '../wording';

export const pointerMethodSet: Rule = {
  id: 'pointer-method-set',
  severity: 'warning',
  summary: 'A value is used as an interface that only its pointer implements',
  supersedes: ['lock-copy', 'needs-pointer'],
  check({ facts, home }) {
    return missingPointerMethodsOf(facts.fn).map(({ box: { operand, type }, method }) => ({
      node: operand.node,
      message: `${typeCode(home, operand.type)} does not implement ${typeCode(home, type)}, but ${typeCode(home, pointerTo(operand.type))} does: ${quote(method.name)} has a pointer receiver`,
      fixes: fixesFor(operand.node, (value) => usePointerFix(home, value)),
    }));
  },
};
