import { buildFix } from '../../edit/build';
import { mayChange } from '../../edit/caveat';
import type { Fix } from '../../edit/fix';
import { siteOf } from '../../edit/site';
import type { Expr } from '../../syntax/ast';
import type { Home } from '../../types/entity';

/** Printing a nil pointer is harmless and following it is not, so the fix is preferred only if it `isSet`. */
export function printValueFix(home: Home, pointer: Expr, isSet: boolean): Fix {
  const site = siteOf(home);
  return buildFix(`Print the value that ${site.quote(pointer)} points to`, (change) => {
    change.dereference(site, pointer);
    if (!isSet) change.caution(mayChange(`it panics if ${site.quote(pointer)} is nil`));
  });
}
