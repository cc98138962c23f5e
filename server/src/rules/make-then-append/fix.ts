import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { siteOf } from '../../edit/site';
import type { CallExpr } from '../../syntax/ast';
import type { Home } from '../../types/entity';

/** `make([]T, n)` becomes `make([]T, 0, n)`. */
export function lengthToCapacityFix(home: Home, make: CallExpr): Fix {
  const site = siteOf(home);
  const length = make.args[1] ?? make;
  return buildFix(`Make it empty, with room for ${site.quote(length)}`, (change) => {
    if (make.args.length !== 2) refuse(`${site.quote(make)} has a capacity already`);
    change.insert(site, length.start, '0, ');
  });
}
