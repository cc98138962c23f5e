import type { Home } from '../../types/entity';
import { code } from '../../wording/code';
import type { Report } from '../rule';
import { related, relatedAt } from '../shared/related';
import type { AppendOverwrite } from './bases';

export function describe(home: Home, overwrite: AppendOverwrite): Pick<Report, 'message' | 'related'> {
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
    case 'second half':
      return {
        message: `this can overwrite the second half of the slice that ${base} was cut from, as the halves are on the same array`,
        related: [
          relatedAt(overwrite.split, 'the slice is cut here'),
          relatedAt(overwrite.use, 'the second half is still needed here'),
        ],
      };
    case 'slice of caller':
      return {
        message: `this overwrites elements of the caller's slice that follow ${base}, as they are on the same array`,
        related: [
          relatedAt(overwrite.call, 'the slice is passed here'),
          relatedAt(overwrite.use, 'it is read again here'),
        ],
      };
    case 'kept and popped':
      return {
        message: `once ${base} has been cut back, this can overwrite the end of a slice that was kept, as they are on the same array`,
        related: [
          relatedAt(overwrite.use, `${base} is kept here`),
          relatedAt(overwrite.pop, 'it is cut back here'),
        ],
      };
    case 'kept elsewhere':
      return {
        message: `a second call on the same value can overwrite the first one's result, as ${reason}`,
        related: [relatedAt(overwrite.use, 'the result is kept here')],
      };
    case 'in goroutines':
      return {
        message: `goroutines that run at the same time can overwrite each other's result, as ${reason}`,
        related: [relatedAt(overwrite.use, 'another one starts here')],
      };
    case 'on every request':
      return {
        message: `two requests that are served at the same time can overwrite each other's result, as ${reason}`,
      };
  }
}
