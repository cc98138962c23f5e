import { buildFix } from '../../edit/build';
import { cloneStatement } from '../../edit/clone';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { siteOf } from '../../edit/site';
import { insertBefore } from '../../edit/statements';
import { contains } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';

/** The clone comes before any other use, so that no alias is of the original, but after tests of the length. */
export function cloneParameterFix(home: Home, param: Variable): Fix {
  const site = siteOf(home);
  return buildFix(`Clone \`${param.name}\` before changing it`, (change) => {
    const first = site.usesOf(param).find((use) => site.builtinOf(site.parentOf(use)) !== 'len');
    const statement = first && site.body?.statements.find((outer) => contains(outer, first));
    if (!first || !statement) refuse(`\`${param.name}\` is not used`);
    insertBefore(change, site, statement, cloneStatement(change, site, first));
  });
}
