/**
 * Finds a write to a value receiver that nothing reads, the address of a field of it that a caller writes through,
 * and (as a hint) a field that is filled in as a cache.
 * Sound because the receiver is the method's own copy: every read that could see the write is known, and none
 * follows it on any path.
 * Leaves alone a copy that is returned, passed on or read again, and writes through a reference in the
 * receiver.
 */
import type { Fix } from '../../edit/fix';
import type { CopyWrite } from '../../flow/copy-writes';
import { code, nameOf, partCode, typeCode } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { pointerReceiverFix } from '../shared/fixes/receiver';
import { withSideEffects } from '../shared/fixes/side-effects';
import { copyPhrase, lostMessage, lostWrites, whereCopied } from '../shared/lost-writes';
import { relatedAt } from '../shared/related';
import { addressesOfCopyOf } from './addresses';
import { cacheFillsOf } from './detect';

export const lostReceiverWrite: Rule = {
  id: 'lost-receiver-write',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A method with a value receiver writes to its copy of the receiver',
  goplsSources: ['unusedwrite', 'SA4005'],
  check(subject) {
    const { home, facts } = subject;
    const fixesFor = (write: CopyWrite): Fix[] =>
      withSideEffects(facts, write, [pointerReceiverFix(home, 'share')]);
    const lost = lostWrites(subject, 'lost-receiver-write').map((write) => ({
      node: write.write.node,
      message: lostMessage(home, write),
      related: whereCopied(home, write),
      fixes: () => fixesFor(write),
    }));
    const caches = cacheFillsOf(facts).map((fill) => ({
      node: fill.write.node,
      severity: 'hint' as const,
      message: `${copyPhrase(home, fill)}, so ${partCode(fill.local, fill.write.cell)} is not remembered, and each call works it out again`,
      related: whereCopied(home, fill),
      fixes: () => fixesFor(fill),
    }));
    return [...lost, ...caches, ...reportsOnAddresses(subject)];
  },
};

function reportsOnAddresses({ cache, facts, home }: Subject): Report[] {
  const [receiver] = facts.fn.params;
  if (!receiver) return [];
  return addressesOfCopyOf(cache, facts).map(({ node, field, write }) => ({
    node,
    message: `${nameOf(receiver)} is a copy of the caller's ${typeCode(home, receiver.type)}, so ${code(home, node)} leads into that copy, and what is written there is lost`,
    related: [relatedAt(write, `this writes to the copy's ${partCode(receiver, field)}`)],
    fixes: () => [pointerReceiverFix(home, 'share')],
  }));
}
