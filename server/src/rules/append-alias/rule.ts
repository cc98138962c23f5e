/**
 * Finds an append that can write over elements which another slice still needs.
 * Sound because both slices come from one array, and the other is used after the append. An unknown capacity
 * counts as spare room.
 * Leaves alone full slices, `s[:n:n]`, a result that replaces the original, and deliberate reuse of `s[:0]`.
 */
import type { Home } from '../../types/entity';
import { code } from '../../wording/code';
import type { Report, Rule } from '../rule';
import { related } from '../shared/related';
import type { AppendOverwrite } from './bases';
import { appendOverwritesOf } from './detect';
import { clipFix } from './fix';

export const appendAlias: Rule = {
  id: 'append-alias',
  category: 'aliasing',
  severity: 'warning',
  summary: 'An append writes into spare capacity that another slice still uses',
  check({ cache, facts, home }) {
    return appendOverwritesOf(cache, facts).map((overwrite) => {
      const { node } = overwrite.append;
      return {
        node,
        ...describe(home, overwrite),
        fixes: () => (node.kind === 'CallExpr' ? [clipFix(home, node)] : []),
      };
    });
  },
};

function describe(home: Home, overwrite: AppendOverwrite): Pick<Report, 'message' | 'related'> {
  const base = code(home, overwrite.append.value.base.node);
  const reason = `both use the spare capacity of ${base}`;
  switch (overwrite.kind) {
    case 'earlier result':
      return {
        message: `this can overwrite what ${code(home, overwrite.earlier.node)} added, as ${reason}`,
        related: [
          related(home, overwrite.earlier.node, 'the earlier append'),
          related(home, overwrite.use, 'its result is still needed here'),
        ],
      };
    case 'rest of slice': {
      const whole = code(home, overwrite.window.operand.node);
      return {
        message: `this overwrites the elements of ${whole} that follow ${code(home, overwrite.window.node)}, as they are on the same array`,
        related: [related(home, overwrite.use, `${whole} is read again here`)],
      };
    }
    case 'kept in loop':
      return {
        message: `each iteration can overwrite the slice that the one before it kept, as ${reason}`,
        related: [related(home, overwrite.use, 'the result is kept here')],
      };
    case 'kept in recursion':
      return {
        message: `one branch of the recursion can overwrite the slice that another kept, as ${reason}`,
        related: [related(home, overwrite.use, 'the slice is kept here')],
      };
    case 'handed out':
      return {
        message: `a second call on the same value can overwrite the first one's result, as ${reason}`,
        related: [related(home, overwrite.use, 'the result is handed out here')],
      };
  }
}
