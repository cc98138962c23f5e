import { buildFix } from '../../../edit/build';
import type { Change } from '../../../edit/change';
import type { Fix } from '../../../edit/fix';
import type { Intent } from '../../../edit/intent';
import { refuse } from '../../../edit/refusal';
import { upToOwnersFix } from '../../../edit/signature/owners';
import { receiversToPointer } from '../../../edit/signature/receiver';
import type { Reference } from '../../../edit/signature/references';
import type { Home } from '../../../types/entity';
import { funcOf } from '../../../types/package';

/**
 * Gives the method declared at `home` a pointer receiver. With `share` its writes then reach the owner;
 * with `preserve` the fix is disabled if any would.
 */
export function pointerReceiverFix(home: Home, intent: Intent): Fix {
  const title = `Give \`${home.declaration.names.join()}\` a pointer receiver`;
  const method = funcOf(home);
  const plan = (change: Change): Reference[] =>
    receiversToPointer(change, home, [method ?? refuse('there is no method here')], intent);
  return intent === 'share' ? upToOwnersFix(title, method?.receiver, plan) : buildFix(title, plan);
}
