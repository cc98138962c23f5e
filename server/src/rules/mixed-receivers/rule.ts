/**
 * Finds the first value receiver of a type that has pointer receivers too.
 * Sound because it rests on the declarations alone. Mixing them is legal, so it is a hint.
 * Leaves alone tests, the receivers that convention asks for, receivers without a name,
 * and generated methods.
 */
import { remember } from '../../base/memo';
import { withCaveat } from '../../edit/caveat';
import { hasPointerReceiver, siblingsOf } from '../../edit/signature/receiver';
import { bySource } from '../../flow/call-graph';
import type { Node } from '../../syntax/ast';
import type { Func } from '../../types/entity';
import type { NamedType } from '../../types/type';
import { quote } from '../../wording/code';
import { isGenerated } from '../../workspace/generated';
import type { Rule } from '../rule';
import { related } from '../shared/related';
import { allPointerReceiversFix, caveatOfValueReceivers } from './fix';

/** These need a pointer on types whose other methods rightly take a value. */
const CONVENTIONAL = /^(Unmarshal.*|Scan|Set|Push|Pop|GobDecode)$/;

/** These take a value on any type: to work on a copy, or so that a value can be encoded too. */
export const CONVENTIONAL_BY_VALUE = /^(Marshal.*|GobEncode|Value|[cC]lone.*|[wW]ith[A-Z].*)$/;

interface Methods {
  readonly byPointer: Func | undefined;
  readonly byValue: readonly Func[];
}

const methodsByType = new WeakMap<NamedType, Methods>();

export const mixedReceivers: Rule = {
  id: 'mixed-receivers',
  category: 'advice',
  severity: 'hint',
  summary: 'A type has both value and pointer receivers',
  check({ cache, facts: { fn }, home }) {
    const method = fn.func;
    const receiver = method?.receiver && !hasPointerReceiver(method) ? receiverNodeOf(method) : undefined;
    if (!method || !receiver || home.declaration.file.path.endsWith('_test.go')) return [];
    const { byPointer, byValue } = methodsBeside(method);
    const [first, ...others] = byValue;
    if (first !== method || !byPointer?.home || !byPointer.ident) return [];
    return [
      {
        node: receiver,
        message: `${quote(method.name)} works on a copy, while ${quote(byPointer.name)} works on the original through a pointer`,
        related: [
          related(byPointer.home, byPointer.ident, `${quote(byPointer.name)} has a pointer receiver`),
          ...others.flatMap(({ home: at, ident, name }) =>
            at && ident ? related(at, ident, `${quote(name)} works on a copy too`) : [],
          ),
        ],
        fixes: () => [withCaveat(allPointerReceiversFix(home), caveatOfValueReceivers(cache, method))],
      },
    ];
  },
};

function receiverNodeOf({ home }: Func): Node | undefined {
  const header = home?.declaration.node();
  return header?.kind === 'FuncDecl' ? header.receiver?.fields[0] : undefined;
}

/** In source order. A receiver without a name is never used, so it does not matter how it is passed. */
function methodsBeside(method: Func): Methods {
  const type = method.receiver?.type;
  if (type?.kind !== 'named') return { byPointer: undefined, byValue: [] };
  return remember(methodsByType, type.origin, () => {
    const written = siblingsOf(method)
      .filter(
        ({ home, receiver }) =>
          home && !isGenerated(home.declaration.file) && receiver?.name && receiver.name !== '_',
      )
      .sort(bySource);
    return {
      byPointer: written.find((other) => hasPointerReceiver(other) && !CONVENTIONAL.test(other.name)),
      byValue: written.filter(
        (other) => !hasPointerReceiver(other) && !CONVENTIONAL_BY_VALUE.test(other.name),
      ),
    };
  });
}
