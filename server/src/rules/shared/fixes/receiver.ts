import { buildFix } from '../../../edit/build';
import type { Fix } from '../../../edit/fix';
import type { Intent } from '../../../edit/intent';
import { refuse } from '../../../edit/refusal';
import { receiversToPointer } from '../../../edit/signature/receiver';
import type { Home } from '../../../types/entity';
import { funcOf } from '../../../types/package';

/**
 * Gives the method declared at `home` a pointer receiver. With `share` its writes then reach the caller;
 * with `preserve` the fix is disabled if any would.
 */
export function pointerReceiverFix(home: Home, intent: Intent): Fix {
  return buildFix(`Give \`${home.declaration.names.join()}\` a pointer receiver`, (change) => {
    receiversToPointer(change, home, [funcOf(home) ?? refuse('there is no method here')], intent);
  });
}
