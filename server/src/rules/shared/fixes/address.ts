import { buildFix } from '../../../edit/build';
import type { Change } from '../../../edit/change';
import type { Fix } from '../../../edit/fix';
import { acceptsAddressOf } from '../../../edit/places';
import { refuse } from '../../../edit/refusal';
import { type Site, siteOf } from '../../../edit/site';
import type { Expr } from '../../../syntax/ast';
import type { Home } from '../../../types/entity';

/** Puts `&` before an argument that is to be filled. It is disabled if the argument has no address. */
export function addAddressFix(home: Home, value: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Pass the address of ${site.quote(value)}`, (change) => takeAddress(change, site, value));
}

export function takeAddress(change: Change, site: Site, value: Expr): void {
  if (!acceptsAddressOf(site, value)) refuse(`${site.quote(value)} is not addressable`);
  change.takeAddress(site, value);
}
