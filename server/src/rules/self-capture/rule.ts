/**
 * Finds a func literal that is assigned to a variable and calls that variable, meaning the function that it replaces.
 * Sound because a closure shares the variable and not its value: by the time that the literal runs, the variable holds
 * the literal. The earlier function is then out of reach, or the recursion has no way out.
 * Leaves alone a variable that is declared empty for a recursive literal, and a literal that sets the variable again.
 */
import { code } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { selfCallsOf } from './detect';
import { keepEarlierFix } from './fix';

export const selfCapture: Rule = {
  id: 'self-capture',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A func literal calls the variable that it is assigned to, and so itself',
  check({ cache, facts, home }) {
    return selfCallsOf(cache, facts).map(({ target, literal, call }) => {
      const name = code(home, target);
      return {
        node: call.node,
        message: `this calls the func literal that it is in, not the earlier ${name}: the literal shares the variable ${name}, and replaces what that held`,
        related: [related(home, target, `${name} holds the literal from here on`)],
        fixes: () => [keepEarlierFix(home, target, literal)],
      };
    });
  },
};
