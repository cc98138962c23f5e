import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { siteOf } from '../../edit/site';
import type { Expr } from '../../syntax/ast';
import type { Home } from '../../types/entity';

export function rangeOverAddressFix(home: Home, array: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Range over the address of ${site.quote(array)}`, (change) =>
    change.takeAddress(site, array),
  );
}
