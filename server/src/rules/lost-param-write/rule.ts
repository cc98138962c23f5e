/**
 * Finds a write to a parameter, or to a part of one, that nothing reads.
 * Sound because a parameter is the function's own copy: every read that could see the write is known, and
 * none follows it on any path.
 * Leaves alone a copy that is returned, stored, passed on or read again, and writes through a reference in
 * it.
 */
import type { Rule } from '../rule';
import { pointerParameterFix } from '../shared/fixes/parameter';
import { withSideEffects } from '../shared/fixes/side-effects';
import { lostMessage, lostWrites, whereCopied } from '../shared/lost-writes';

export const lostParamWrite: Rule = {
  id: 'lost-param-write',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A function writes to its copy of an argument',
  goplsSources: ['unusedwrite', 'SA4005', 'SA4006', 'SA4009', 'SA4010'],
  check(subject) {
    const { facts, home } = subject;
    return lostWrites(subject, 'lost-param-write').map((lost) => ({
      node: lost.write.node,
      message: lostMessage(home, lost),
      related: whereCopied(home, lost),
      fixes: () => withSideEffects(facts, lost, [pointerParameterFix(home, lost.variable, 'share')]),
    }));
  },
};
