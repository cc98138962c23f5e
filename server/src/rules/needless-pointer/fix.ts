import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { parameterToValue } from '../../edit/signature/parameter';
import { siteOf } from '../../edit/site';
import type { Home, Variable } from '../../types/entity';

/** Drops the `*` of a parameter whose target is never assigned, and the `&` at the callers. */
export function valueParameterFix(home: Home, param: Variable): Fix {
  return buildFix(`Pass \`${param.name}\` without the pointer`, (change) => {
    parameterToValue(change, siteOf(home), param, 'preserve');
  });
}
