import { pointerParameterFix } from '../../edit/fixes/parameter';
import type { Rule } from '../rule';
import { lostMessage, lostWrites, whereCopied } from './shared';

export const lostParamWrite: Rule = {
  id: 'lost-param-write',
  severity: 'warning',
  summary: 'A function writes to its copy of an argument',
  check(subject) {
    const { home } = subject;
    return lostWrites(subject, 'param').map((lost) => ({
      node: lost.write.node,
      message: lostMessage(home, lost),
      related: whereCopied(home, lost),
      fixes: () => [pointerParameterFix(home, lost.variable, 'share')],
    }));
  },
};
