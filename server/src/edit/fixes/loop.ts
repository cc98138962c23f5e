import type { Expr, ForStmt, RangeStmt } from '../../syntax/ast';
import type { Home, Variable } from '../../types/entity';
import { buildFix } from '../build';
import { cutDeclaration, declarationOf } from '../declarations';
import { effectsIn } from '../effects';
import type { Fix } from '../fix';
import { refuse } from '../refusal';
import { isDeclaredAtTop, meansTheSameAt } from '../scope';
import { contains, siteOf, type Site } from '../site';
import { insertAtTop } from '../statements';
import { writesAffecting, writesTo } from '../writes';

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

/** Moves the declaration of a variable that only the loop uses to the top of its body. */
export function declareInLoopFix(home: Home, loop: ForStmt | RangeStmt, variable: Variable): Fix {
  const site = siteOf(home);
  const { name } = variable;
  return buildFix(`Declare \`${name}\` inside the loop`, (change) => {
    const declaration =
      declarationOf(site, variable) ?? refuse(`\`${name}\` has no declaration that can move`);
    const outside = site.usesOf(variable).find((use) => !contains(loop.body, use));
    if (outside) refuse(`\`${name}\` is also used at ${site.where(outside)}, outside the loop's body`);
    if (isDeclaredAtTop(site, loop.body, name)) refuse(`the loop's body declares another \`${name}\``);

    const { value, spec } = declaration;
    for (const part of [value, spec?.type]) if (part) requireRepeatable(site, part, loop);
    insertAtTop(change, site, loop.body, cutDeclaration(change, site, declaration));
  });
}

function requireRepeatable(site: Site, expr: Expr, loop: ForStmt | RangeStmt): void {
  // The call that makes the object is meant to be repeated, but not those that give its arguments.
  const call = effectsIn(site, expr).find(
    (effect) => !site.builtinOf(effect) && (effect !== expr || effect.kind !== 'CallExpr'),
  );
  if (call) refuse(`${site.quote(call)} would run on every iteration`);
  const [write] = writesAffecting(site, expr, { start: expr.end, end: loop.end }).filter(
    ({ assigns }) => assigns,
  );
  if (write) refuse(`${site.quote(write.target)} changes at ${site.where(write.node)}`);
  if (!meansTheSameAt(site, expr, loop.body.start + 1))
    refuse(`${site.quote(expr)} means something else there`);
}
