/**
 * Finds a `defer` or a method value that copies a variable while it is still zero, when it is set afterwards.
 * Sound because Go evaluates arguments and receivers on the spot, the variable is zero on every path to there, and a
 * path goes on to set it before the call runs.
 * Leaves alone copies of a value that has been set, addresses, and calls that put an old value back.
 */
import { calleeCode, code, partCode } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { earlyCopiesOf } from './detect';
import { deferClosureFix, wrapMethodValueFix } from './fix';

export const earlyDeferValue: Rule = {
  id: 'early-defer-value',
  category: 'lost writes',
  severity: 'warning',
  summary: 'A `defer` or a method value copies a variable before it is set',
  check({ cache, facts, home }) {
    const copies = earlyCopiesOf(cache, facts);
    return copies.map(({ taker, read, write, isPartlySet }) => {
      const name = code(home, read.node);
      const { local } = write.cell.object;
      const unset = isPartlySet && local ? partCode(local, write.cell) : 'it';
      const [receiver, cause] =
        taker.kind === 'call'
          ? [calleeCode(home, taker), '`defer`']
          : [code(home, taker.node), 'a method value'];
      const late = copies.filter((other) => other.taker === taker).map((other) => other.read.node);
      const isReturn = write.at.operation.kind === 'assign' && write.at.operation.form === 'return';
      return {
        node: read.node,
        message: `${receiver} never sees what ${name} is set to later: ${cause} copies ${name} here, while ${unset} is still zero`,
        related: [
          related(
            home,
            write.node,
            isReturn ? `this \`return\` sets ${name}, after the copy` : 'it is set here, after the copy',
          ),
        ],
        fixes: () => [
          taker.kind === 'call' ? deferClosureFix(home, taker, late) : wrapMethodValueFix(home, taker),
        ],
      };
    });
  },
};
