/**
 * Finds a value that is used as an interface which only its pointer implements.
 * Sound because method sets follow from the types alone: the compiler rejects the same code, and this says
 * why.
 * Leaves alone types whose pointer does not implement the interface either.
 */
import { pointerTo } from '../../types/universe';
import { quote, typeCode } from '../../wording/code';
import type { Rule } from '../rule';
import { fixesFor } from '../shared/fixing';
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
