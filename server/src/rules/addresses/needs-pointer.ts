import { addAddressFix } from '../../edit/fixes/address';
import { unfillablesOf } from '../../flow/hazards/unfillable';
import { fixesFor } from '../fixing';
import type { Rule } from '../rule';
import { calleeCode, code } from '../wording';

export const needsPointer: Rule = {
  id: 'needs-pointer',
  severity: 'warning',
  summary: 'A decoder or scanner is given a value where it needs an address',
  check({ facts, home }) {
    return unfillablesOf(facts).map(({ call, value }) => ({
      node: value.node,
      message: `${calleeCode(home, call)} gets a copy of ${code(home, value.node)} and cannot fill it: it needs a pointer`,
      fixes: fixesFor(value.node, (argument) => addAddressFix(home, argument)),
    }));
  },
};
