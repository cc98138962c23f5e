import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { isDeclaredAtTop } from '../../edit/scope';
import { siteOf } from '../../edit/site';
import { insertAtTop } from '../../edit/statements';
import { writesTo } from '../../edit/writes';
import type { ForStmt, RangeStmt } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';

/** Starts the loop's body with `v := v`. */
export function copyLoopVariableFix(home: Home, loop: ForStmt | RangeStmt, variable: Variable): Fix {
  const site = siteOf(home);
  const { name } = variable;
  return buildFix(`Give each iteration its own \`${name}\``, (change) => {
    if (isDeclaredAtTop(site, loop.body, name)) refuse(`the loop's body declares another \`${name}\``);
    const owner = site.enclosing(loop, 'FuncLit');
    const step = writesTo(site, variable).find(
      ({ node, assigns }) =>
        assigns && contains(loop.body, node) && site.enclosing(node, 'FuncLit') === owner,
    );
    if (step && loop.kind === 'ForStmt') {
      refuse(`the loop would no longer see the change to \`${name}\` at ${site.where(step.node)}`);
    }
    insertAtTop(change, site, loop.body, `${name} := ${name}`);
  });
}
