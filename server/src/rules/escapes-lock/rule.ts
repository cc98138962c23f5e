/**
 * Finds a map or slice that is read from under a lock and then returned, sent, or used after the unlock, while another
 * function changes it in place under that lock.
 * Sound because the copy refers to the same entries, which the lock no longer covers, and the change is there to see.
 * Leaves alone a clone, what is swapped for a new one, what is only ever replaced whole or appended to, and helpers
 * whose callers hold the lock.
 */
import { kindOf } from '../../types/shape';
import { code, quote } from '../../wording/code';
import { functionCode } from '../../wording/function-name';
import type { Rule } from '../rule';
import { related, relatedAt } from '../shared/related';
import { escapesOf } from './detect';
import { cloneUnderLockFix } from './fix';

const USERS = { return: 'the caller uses it', send: 'another goroutine uses it', use: 'it is used' };

export const escapesLock: Rule = {
  id: 'escapes-lock',
  category: 'aliasing',
  severity: 'warning',
  summary: 'A map or slice that a lock guards is handed out, or used after the unlock',
  check({ cache, facts, home }) {
    return escapesOf(cache, facts).map((escape) => {
      const { exit, taking, change } = escape;
      const path = taking.steps.map(({ field }) => (field ? `.${field.name}` : '[…]')).join('');
      const taken = code(home, taking.value.node).slice(1, -1);
      // A field is selected through the pointer: `*p.items` would mean something else.
      const guarded = quote((path.startsWith('.') ? taken.replace(/^\*/, '') : taken) + path);
      const same = kindOf(exit.type) === 'map' ? 'the same map as' : 'on the same array as';
      const changer = functionCode(change.facts.fn);

      const subject =
        exit.kind === 'use' ? code(home, exit.node) : `what is ${exit.kind === 'send' ? 'sent' : 'returned'}`;
      return {
        node: exit.node,
        message: `${subject} is still ${same} ${guarded}, so ${USERS[exit.kind]} without the lock while ${changer} may be changing it`,
        related: [
          ...(exit.node === taking.value.node ? [] : [related(home, taking.value.node, 'it is taken here')]),
          relatedAt(change, 'it is changed here, under the lock'),
        ],
        fixes: () => [cloneUnderLockFix(cache, facts, escape)],
      };
    });
  },
};
