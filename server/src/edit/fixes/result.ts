import type { Expr } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { buildFix } from '../build';
import type { Fix } from '../fix';
import { refuse } from '../refusal';
import { callableAround } from '../signature/callable';
import { resultOf, resultToPointer } from '../signature/result';
import { siteOf } from '../site';

/** Returns a pointer in place of a copy. `value` is the copied expression; the fix is disabled unless it is returned. */
export function returnPointerFix(home: Home, value: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Return a pointer to ${site.quote(value)}`, (change) => {
    const { outer, parent } = site.contextOf(value);
    if (parent?.kind !== 'ReturnStmt') {
      refuse(`${site.quote(value)} is stored in something that would have to hold a pointer`);
    }
    resultToPointer(change, resultOf(callableAround(site, parent), parent.results.indexOf(outer)), 'share');
  });
}
