import { caveatOfReceivers } from '../edit/sharing';
import {
  hasPointerReceiver,
  receiversToPointer,
  receiversToValue,
  siblingsOf,
} from '../edit/signature/receiver';
import { contains } from '../syntax/walk';
import type { Func } from '../types/entity';
import { funcOf } from '../types/package';
import { requireCopyable } from './locks';
import { type Cursor, offer, type Refactoring } from './refactoring';

/** On a receiver: from value to pointer or back, for this method or for all those of its type. */
export function switchReceiver(cursor: Cursor): Refactoring[] {
  const { site, node } = cursor;
  const receiver = site.header?.kind === 'FuncDecl' ? site.header.receiver : undefined;
  const method = receiver && site.body && contains(receiver, node) ? funcOf(site.home) : undefined;
  if (!method) return [];

  const alike = siblingsOf(method).filter(
    (other) => hasPointerReceiver(other) === hasPointerReceiver(method),
  );
  const one = switchAll(cursor, `\`${method.name}\``, method, [method]);
  if (alike.length < 2) return [one];
  return [one, switchAll(cursor, `every method of \`${site.home.declaration.receiverName}\``, method, alike)];
}

function switchAll(
  { cache, site }: Cursor,
  subject: string,
  model: Func,
  methods: readonly Func[],
): Refactoring {
  const caveat = caveatOfReceivers(cache, methods);
  const type = model.receiver?.type;
  if (type?.kind !== 'pointer') {
    return offer(`Give ${subject} a pointer receiver`, caveat, (change, intent) => {
      receiversToPointer(change, site.home, methods, intent);
    });
  }
  return offer(`Give ${subject} a value receiver`, caveat, (change, intent) => {
    requireCopyable(site, type.element);
    receiversToValue(change, site.home, methods, intent);
  });
}
