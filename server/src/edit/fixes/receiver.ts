import type { Home } from '../../types/entity';
import { funcOf } from '../../types/package';
import { buildFix } from '../build';
import type { Fix } from '../fix';
import type { Intent } from '../intent';
import { refuse } from '../refusal';
import { hasPointerReceiver, receiversToPointer, siblingsOf } from '../signature/receiver';

/**
 * Gives the method declared at `home` a pointer receiver. With `share` its writes then reach the caller;
 * with `preserve` the fix is disabled if any would.
 */
export function pointerReceiverFix(home: Home, intent: Intent): Fix {
  return buildFix(`Give \`${home.declaration.names.join()}\` a pointer receiver`, (change) => {
    receiversToPointer(change, home, [funcOf(home) ?? refuse('there is no method here')], intent);
  });
}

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
