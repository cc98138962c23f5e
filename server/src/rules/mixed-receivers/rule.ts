/**
 * Finds a value receiver on a type that has pointer receivers too.
 * Sound because it rests on the declarations alone. Mixing them is legal, so it is a hint.
 * Leaves alone types whose only pointer methods are those that convention asks for.
 */
import { remember } from '../../base/memo';
import { hasPointerReceiver, siblingsOf } from '../../edit/signature/receiver';
import type { Func } from '../../types/entity';
import type { NamedType } from '../../types/type';
import { quote } from '../../wording/code';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { allPointerReceiversFix } from './fix';

/** These need a pointer on types whose other methods rightly take a value. */
const CONVENTIONAL = /^(Unmarshal.*|Scan|Set|Push|Pop|GobDecode)$/;

const pointerSiblings = new WeakMap<NamedType, Func | undefined>();

export const mixedReceivers: Rule = {
  id: 'mixed-receivers',
  category: 'advice',
  severity: 'hint',
  summary: 'A type has both value and pointer receivers',
  check({ facts: { fn }, home }) {
    const header = home.declaration.node();
    const receiver = header?.kind === 'FuncDecl' ? header.receiver?.fields[0] : undefined;
    if (!fn.func || !receiver || hasPointerReceiver(fn.func)) return [];
    const other = pointerSiblingOf(fn.func);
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

function pointerSiblingOf(method: Func): Func | undefined {
  const type = method.receiver?.type;
  if (type?.kind !== 'named') return undefined;
  return remember(pointerSiblings, type.origin, () => siblingsOf(method).find(choosesPointer));
}

function choosesPointer(method: Func): boolean {
  return hasPointerReceiver(method) && !CONVENTIONAL.test(method.name);
}
