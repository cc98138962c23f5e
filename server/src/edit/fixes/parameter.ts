import type { Home, Variable } from '../../types/entity';
import { buildFix } from '../build';
import type { Fix } from '../fix';
import type { Intent } from '../intent';
import { parameterToPointer, parameterToValue } from '../signature/parameter';
import { siteOf } from '../site';

/**
 * Makes a parameter, of the function at `home` or of a literal in it, a pointer, and adds `&` at the callers.
 * With `share` its writes then reach them; with `preserve` the fix is disabled if any would.
 */
export function pointerParameterFix(home: Home, param: Variable, intent: Intent): Fix {
  return buildFix(`Pass \`${param.name}\` as a pointer`, (change) => {
    parameterToPointer(change, siteOf(home), param, intent);
  });
}

/** Drops the `*` of a parameter whose target is never assigned, and the `&` at the callers. */
export function valueParameterFix(home: Home, param: Variable): Fix {
  return buildFix(`Pass \`${param.name}\` without the pointer`, (change) => {
    parameterToValue(change, siteOf(home), param, 'preserve');
  });
}
