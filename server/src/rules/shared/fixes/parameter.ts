import { buildFix } from '../../../edit/build';
import type { Fix } from '../../../edit/fix';
import type { Intent } from '../../../edit/intent';
import { parameterToPointer } from '../../../edit/signature/parameter';
import { siteOf } from '../../../edit/site';
import type { Home, Variable } from '../../../types/entity';

/**
 * Makes a parameter, of the function at `home` or of a literal in it, a pointer, and adds `&` at the callers.
 * With `share` its writes then reach them; with `preserve` the fix is disabled if any would.
 */
export function pointerParameterFix(home: Home, param: Variable, intent: Intent): Fix {
  return buildFix(`Pass \`${param.name}\` as a pointer`, (change) => {
    parameterToPointer(change, siteOf(home), param, intent);
  });
}
