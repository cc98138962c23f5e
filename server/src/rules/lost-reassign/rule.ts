/**
 * Finds an assignment to a pointer, map or other reference parameter whose new value is never used, and a cursor that
 * is given a new node which nothing links in.
 * Sound because the caller has its own copy of the reference: every read that could see the write is known,
 * and none follows it on any path.
 * Leaves alone a walk such as `n = n.next`, and a default that is then used.
 */
import { kindOf } from '../../types/shape';
import { nameOf } from '../../wording/code';
import type { Rule } from '../rule';
import { lostWrites, whereCopied } from '../shared/lost-writes';
import { related } from '../shared/related';
import { unlinkedNodesOf } from './cursors';
import { assignThroughFix } from './fix';

const NOUNS: Readonly<Record<string, string>> = {
  chan: 'channel',
  func: 'func value',
  interface: 'interface value',
};

export const lostReassign: Rule = {
  id: 'lost-reassign',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A pointer, map or other reference parameter is itself assigned, which the caller never sees',
  goplsSources: ['SA4006', 'SA4009', 'SA4010'],
  check(subject) {
    const { home } = subject;
    const unlinked = unlinkedNodesOf(subject.facts).map(({ write, cursor, step }) => ({
      node: write.node,
      message: `nothing links this new node in: ${nameOf(cursor)} is a copy of a link, so assigning it leaves that link as it was`,
      related: [related(home, step.node, `the link is copied to ${nameOf(cursor)} here`)],
    }));
    const reassigned = lostWrites(subject, 'lost-reassign').map((lost) => {
      const { write, local, variable } = lost;
      const kind = kindOf(local.type);
      const outcome =
        kind === 'pointer'
          ? "changes neither the caller's pointer nor what that points to"
          : "leaves the caller's as it was";
      return {
        node: write.node,
        message: `${nameOf(local)} is a copy of the caller's ${NOUNS[kind] ?? kind}, so assigning it ${outcome}`,
        related: whereCopied(home, lost),
        fixes: () => [assignThroughFix(home, write.node, variable)],
      };
    });
    return [...reassigned, ...unlinked];
  },
};
