import { allPointerReceiversFix } from '../../edit/fixes/receiver';
import { hasPointerReceiver, siblingsOf } from '../../edit/signature/receiver';
import type { Func } from '../../types/entity';
import type { Rule } from '../rule';
import { quote, related } from '../wording';

/** These need a pointer on types whose other methods rightly take a value. */
const CONVENTIONAL = /^(Unmarshal.*|Scan|Set|Push|Pop|GobDecode)$/;

export const mixedReceivers: Rule = {
  id: 'mixed-receivers',
  severity: 'hint',
  summary: 'A type has both value and pointer receivers',
  check({ facts: { fn }, home }) {
    const header = home.declaration.node();
    const receiver = header?.kind === 'FuncDecl' ? header.receiver?.fields[0] : undefined;
    if (!fn.func || !receiver || hasPointerReceiver(fn.func)) return [];
    const other = siblingsOf(fn.func).find(choosesPointer);
    if (!other?.home || !other.ident) return [];
    return [
      {
        node: receiver,
        message: `${quote(fn.func.name)} works on a copy, while ${quote(other.name)} works on the original through a pointer`,
        related: [related(other.home, other.ident, `${quote(other.name)} has a pointer receiver`)],
        fixes: () => [allPointerReceiversFix(home)],
      },
    ];
  },
};

function choosesPointer(method: Func): boolean {
  return hasPointerReceiver(method) && !CONVENTIONAL.test(method.name);
}
