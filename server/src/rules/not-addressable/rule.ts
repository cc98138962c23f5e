/**
 * Finds `&`, an assignment or a pointer method on something that has no address, such as a map's entry.
 * Sound because the language forbids it: the compiler rejects the same code, and this says why.
 * Leaves alone maps of pointers, and writes through a reference inside the entry.
 */
import { rootOf } from '../../ir/visit';
import { code } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { fixesFor } from '../shared/fixing';
import { type Unaddressable, unaddressablesOf } from './detect';
import { missingAddressFix } from './fix';
import { updateEntryFix } from './update-entry';

export const notAddressable: Rule = {
  id: 'not-addressable',
  category: 'addresses',
  severity: 'warning',
  summary: 'Something that has no address is pointed to or changed in place',
  goplsSources: ['compiler'],
  check: (subject) => unaddressablesOf(subject.facts.fn).map((found) => report(subject, found)),
};

function report({ cache, home }: Subject, found: Unaddressable): Report {
  const place = found.kind === 'store' ? found.place : found.address.place;
  const whole = code(home, rootOf(place).node);
  const inMap = found.kind === 'store' || found.inMap;
  const reason = inMap
    ? `${whole} has no address, as a map moves its entries about`
    : `${whole} is a value and not a variable, so it has no address`;
  const updateEntry = fixesFor(inMap ? place.node : undefined, (entry) => updateEntryFix(home, entry));
  if (found.kind === 'store') {
    return {
      node: place.node,
      message: `${code(home, place.node)} cannot be assigned: ${reason}`,
      fixes: updateEntry,
    };
  }
  const { node } = found.address;
  if (found.kind === 'method') {
    return { node, message: `this method needs a pointer, but ${reason}`, fixes: updateEntry };
  }
  return {
    node,
    message: `\`&\` cannot be used here: ${reason}`,
    fixes: () => (node.kind === 'UnaryExpr' ? [missingAddressFix(cache, home, node)] : []),
  };
}
