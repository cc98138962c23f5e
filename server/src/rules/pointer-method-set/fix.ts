import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { pointToCopy } from '../../edit/new-copy';
import { acceptsAddressOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { siteOf } from '../../edit/site';
import type { Expr } from '../../syntax/ast';
import type { Home } from '../../types/entity';

/** Puts `&` before a value whose pointer has the methods. One that has no address is copied first. */
export function usePointerFix(home: Home, value: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Use a pointer to ${site.quote(value)}`, (change) => {
    if (acceptsAddressOf(site, value)) change.takeAddress(site, value);
    else if (site.info.typeOf(value).kind === 'tuple') {
      refuse('the value is one of several results of a call');
    } else pointToCopy(change, site, value, undefined);
  });
}
