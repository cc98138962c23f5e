/**
 * Finds a value that goes to a decoder or scanner which can only fill through a pointer.
 * Sound because the library table says which argument is filled, and its static type is no pointer.
 * Leaves alone interfaces that may hold a pointer, slices that the callee can fill, and forwarders that may
 * deal with the argument's type in their own way.
 */
import { calleeCode, code } from '../../wording/code';
import type { Rule } from '../rule';
import { addAddressFix } from '../shared/fixes/address';
import { fixesFor } from '../shared/fixing';
import { unfillablesOf } from './detect';

export const needsPointer: Rule = {
  id: 'needs-pointer',
  category: 'addresses',
  severity: 'warning',
  summary: 'A decoder or scanner is given a value where it needs an address',
  goplsSources: ['unmarshal', 'errorsas', 'SA1014'],
  check({ cache, facts, home }) {
    return unfillablesOf(cache, facts).map(({ call, value }) => ({
      node: value.node,
      message: `${calleeCode(home, call)} gets a copy of ${code(home, value.node)} and cannot fill it: it needs a pointer`,
      fixes: fixesFor(value.node, (argument) => addAddressFix(home, argument)),
    }));
  },
};
