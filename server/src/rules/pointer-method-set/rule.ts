/**
 * Finds a value that is used as an interface which only its pointer implements.
 * Sound because method sets follow from the types alone: the compiler rejects the same code, and this says
 * why.
 * Leaves alone types whose pointer does not implement the interface either.
 */
import { faultsOf } from '../../ir/functions';
import type { Misfit, TypeFault } from '../../types/fault';
import { implementsInterface } from '../../types/members';
import { pointerTo } from '../../types/universe';
import { faultMessage } from '../../wording/type-faults';
import type { Rule } from '../rule';
import { usePointerFix } from './fix';

export const pointerMethodSet: Rule = {
  id: 'pointer-method-set',
  category: 'addresses',
  severity: 'warning',
  summary: 'A value is used as an interface that only its pointer implements',
  supersedes: ['lock-copy', 'needs-pointer'],
  goplsSources: ['compiler'],
  check({ facts, home }) {
    return faultsOf(facts.fn)
      .filter(needsPointerMethods)
      .map((fault) => ({
        node: fault.node,
        message: faultMessage(home, fault),
        fixes: () => [usePointerFix(home, fault.node)],
      }));
  },
};

function needsPointerMethods(fault: TypeFault): fault is Misfit {
  if (fault.kind !== 'misfit' || !fault.method) return false;
  return implementsInterface(pointerTo(fault.type), fault.wanted) === true;
}
