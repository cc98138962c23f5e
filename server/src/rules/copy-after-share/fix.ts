import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { callableAround } from '../../edit/signature/callable';
import { resultOf, resultToPointer } from '../../edit/signature/result';
import { type Site, siteOf } from '../../edit/site';
import type { Node } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';

/**
 * Returns a pointer in place of a copy. `copy` is the copied expression, or for a named result, which is
 * then `variable`, the bare `return`. The fix is disabled for a copy that is stored.
 */
export function returnPointerFix(home: Home, copy: Node, variable: Variable | undefined): Fix {
  const site = siteOf(home);
  const name = variable?.role === 'result' ? `\`${variable.name}\`` : site.quote(copy);
  return buildFix(`Return a pointer to ${name}`, (change) => {
    const index = resultIndex(site, copy, variable);
    if (index < 0) refuse(`${name} is stored in something that would have to hold a pointer`);
    resultToPointer(change, resultOf(callableAround(site, copy), index), 'share');
  });
}

function resultIndex(site: Site, copy: Node, variable: Variable | undefined): number {
  if (copy.kind === 'ReturnStmt') {
    return callableAround(site, copy).signature.results.findIndex((result) => result === variable);
  }
  const statement = site.enclosing(copy, 'ReturnStmt');
  return statement?.results.findIndex((result) => unparen(result) === copy) ?? -1;
}
