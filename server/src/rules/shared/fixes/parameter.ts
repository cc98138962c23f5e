import { buildFix } from '../../../edit/build';
import type { Change } from '../../../edit/change';
import type { Fix } from '../../../edit/fix';
import type { Intent } from '../../../edit/intent';
import { upToOwnersFix } from '../../../edit/signature/owners';
import { parameterToPointer } from '../../../edit/signature/parameter';
import type { Reference } from '../../../edit/signature/references';
import { siteOf } from '../../../edit/site';
import type { Home, Variable } from '../../../types/entity';

/**
 * Makes a parameter, of the function at `home` or of a literal in it, a pointer, and adds `&` at the callers.
 * With `share` its writes then reach the owner; with `preserve` the fix is disabled if any would.
 */
export function pointerParameterFix(home: Home, param: Variable, intent: Intent): Fix {
  const title = `Pass \`${param.name}\` as a pointer`;
  const plan = (change: Change): Reference[] => parameterToPointer(change, siteOf(home), param, intent);
  return intent === 'share' ? upToOwnersFix(title, param, plan) : buildFix(title, plan);
}
