/**
 * Finds `&`, an assignment or a pointer method on something that has no address, such as a map's entry; a
 * constant where a pointer is wanted; and an index or an update of a pointer that was meant for its target.
 * Sound because the language forbids them: the compiler rejects the same code, and this says why.
 * Leaves alone maps of pointers, writes through a reference inside the entry, and all other compile errors.
 */
import type { Fix } from '../../edit/fix';
import { faultsOf } from '../../ir/functions';
import { unparen } from '../../syntax/walk';
import type { TypeFault, WrongOperand } from '../../types/fault';
import { fitsPointee, isMeantForPointee } from '../../types/faults/meant';
import type { TypeInfo } from '../../types/info';
import { faultMessage } from '../../wording/type-faults';
import type { Rule, Subject } from '../rule';
import { missingAddressFix } from './fix';
import { constantFixes, followPointerFix } from './pointer-fixes';
import { updateEntryFix } from './update-entry';

export const notAddressable: Rule = {
  id: 'not-addressable',
  category: 'addresses',
  severity: 'warning',
  summary: 'Something that has no address is pointed to or changed in place',
  goplsSources: ['compiler'],
  check(subject) {
    const { facts, home } = subject;
    return faultsOf(facts.fn)
      .filter((fault) => isAboutAddress(facts.fn.info, fault))
      .map((fault) => ({
        node: fault.kind === 'address' && fault.use === 'method' ? fault.place : fault.node,
        message: faultMessage(home, fault),
        fixes: () => fixesOf(subject, fault),
      }));
  },
};

function isAboutAddress(info: TypeInfo, fault: TypeFault): boolean {
  switch (fault.kind) {
    case 'address':
      return (
        fault.use === 'address' || fault.use === 'method' || (fault.use === 'store' && fault.within === 'map')
      );
    case 'misfit':
      return info.constantOf(fault.node) !== undefined && fitsPointee(info, fault);
    case 'operand':
      return (fault.operation === 'index' || isUpdate(fault)) && isMeantForPointee(fault);
    default:
      return false;
  }
}

/** `p++` or `p += n`. */
function isUpdate({ node, operand }: WrongOperand): boolean {
  return (
    node.kind === 'IncDecStmt' ||
    (node.kind === 'AssignStmt' && node.left.some((left) => unparen(left) === operand))
  );
}

function fixesOf({ cache, home }: Subject, fault: TypeFault): Fix[] {
  if (fault.kind === 'misfit') return constantFixes(home, fault);
  if (fault.kind === 'operand') return [followPointerFix(home, fault.operand)];
  if (fault.kind !== 'address') return [];
  if (fault.use === 'address' && fault.node.kind === 'UnaryExpr') {
    return [missingAddressFix(cache, home, fault.node)];
  }
  return fault.within === 'map' ? [updateEntryFix(home, fault.place)] : [];
}
