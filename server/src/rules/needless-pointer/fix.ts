import { buildFix } from '../../edit/build';
import type { Caveat, Fix } from '../../edit/fix';
import { caveatOfCopying } from '../../edit/sharing';
import { parameterToValue } from '../../edit/signature/parameter';
import { siteOf } from '../../edit/site';
import type { FactCache } from '../../flow/cache';
import { pointeeType } from '../../flow/typing';
import type { IrFunction } from '../../ir/ir';
import type { Home, Variable } from '../../types/entity';

/** Drops the `*` of a parameter whose target is never assigned, and the `&` at the callers. */
export function valueParameterFix(home: Home, param: Variable): Fix {
  return buildFix(`Pass \`${param.name}\` without the pointer`, (change) => {
    parameterToValue(change, siteOf(home), param, 'preserve');
  });
}

export function caveatOfValue(
  cache: FactCache,
  { home, literal }: IrFunction,
  param: Variable,
): Caveat | undefined {
  const site = siteOf(home);
  const body = literal?.body ?? site.body;
  return body && caveatOfCopying(cache, site, body, param, pointeeType(param.type));
}
