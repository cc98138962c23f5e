import {
  hasPointerReceiver,
  receiversToPointer,
  receiversToValue,
  siblingsOf,
} from '../edit/signature/receiver';
import { contains, siteOf } from '../edit/site';
import type { FactCache } from '../flow/cache';
import type { Func } from '../types/entity';
import { funcOf } from '../types/package';
import { requireCopyable } from './locks';
import { type Caveat, type Cursor, offer, type Refactoring } from './refactoring';
import { caveatOfCopying, caveatOfSharing } from './sharing';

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
  const caveat = gravestCaveat(cache, methods);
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

function gravestCaveat(cache: FactCache, methods: readonly Func[]): Caveat | undefined {
  let gravest: Caveat | undefined;
  for (const method of methods) {
    const caveat = caveatOf(cache, method);
    if (caveat?.isCertain) return caveat;
    gravest ??= caveat;
  }
  return gravest;
}

function caveatOf(cache: FactCache, { home, receiver }: Func): Caveat | undefined {
  const site = home && siteOf(home);
  if (!site?.body || !receiver) return undefined;
  if (receiver.type.kind !== 'pointer') return caveatOfSharing(cache, site, site.body, receiver);
  return caveatOfCopying(cache, site, site.body, receiver, receiver.type.element);
}
