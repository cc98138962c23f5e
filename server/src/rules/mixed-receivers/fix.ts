import { buildFix } from '../../edit/build';
import type { Caveat, Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { caveatOfReceivers } from '../../edit/sharing';
import { hasPointerReceiver, receiversToPointer, siblingsOf } from '../../edit/signature/receiver';
import type { FactCache } from '../../flow/cache';
import type { Func, Home } from '../../types/entity';
import { funcOf } from '../../types/package';

/** Gives every value method of the type a pointer receiver. `home` is any method of that type. */
export function allPointerReceiversFix(home: Home): Fix {
  return buildFix(
    `Give every method of \`${home.declaration.receiverName}\` a pointer receiver`,
    (change) => {
      const methods = siblingsOf(funcOf(home) ?? refuse('there is no method here'));
      const byValue = methods.filter((method) => !hasPointerReceiver(method));
      receiversToPointer(change, home, byValue, 'preserve');
    },
  );
}

export function caveatOfValueReceivers(cache: FactCache, method: Func): Caveat | undefined {
  return caveatOfReceivers(
    cache,
    siblingsOf(method).filter((other) => !hasPointerReceiver(other)),
  );
}
