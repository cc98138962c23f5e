import type { Rule } from '../rule';
import { addAddressFix } from '../shared/fixes/address';
import { fixesFor } from '../shared/fixing';
import { calleeCode, code } from '../wording';
import { unfillablesOf } from './detect';

export const needsPointer: Rule = {
  id: 'needs-pointer',
  category: 'addresses',
  severity: 'warning',
  summary: 'A decoder or scanner is given a value where it needs an address',
  goplsSources: ['unmarshal', 'errorsas', 'SA1014'],
  check({ facts, home }) {
    return unfillablesOf(facts).map(({ call, value }) => ({
      node: value.node,
      message: `${calleeCode(home, call)} gets a copy of ${code(home, value.node)} and cannot fill it: it needs a pointer`,
      fixes: fixesFor(value.node, (argument) => addAddressFix(home, argument)),
    }));
  },
};
