import { buildFix } from '../../../edit/build';
import type { Change } from '../../../edit/change';
import { cutDeclaration, declarationOf } from '../../../edit/declarations';
import { effectsIn } from '../../../edit/effects';
import type { Fix } from '../../../edit/fix';
import { refuse } from '../../../edit/refusal';
import { isDeclaredAtTop, meansTheSameAt } from '../../../edit/scope';
import { type Site, siteOf } from '../../../edit/site';
import { insertAtTop } from '../../../edit/statements';
import { writesAffecting } from '../../../edit/writes';
import type { Expr, ForStmt, RangeStmt } from '../../../syntax/ast';
import { contains } from '../../../syntax/walk';
import type { Home, Variable } from '../../../types/entity';

/** Moves the declaration of a variable that only the loop uses to the top of its body. */
export function declareInLoopFix(home: Home, loop: ForStmt | RangeStmt, variable: Variable): Fix {
  const site = siteOf(home);
  const { name } = variable;
  return buildFix(`Declare \`${name}\` inside the loop`, (change) => {
    const declaration =
      declarationOf(site, variable) ?? refuse(`\`${name}\` has no declaration that can move`);
    const condition = loop.kind === 'ForStmt' ? loop.condition : undefined;
    const uses = site.usesOf(variable);
    const isTested = condition !== undefined && uses.some((use) => contains(condition, use));
    const outside = uses.find((use) => !contains(loop.body, use) && !(condition && contains(condition, use)));
    if (outside) refuse(`\`${name}\` is also used at ${site.where(outside)}, outside the loop's body`);
    if (isDeclaredAtTop(site, loop.body, name)) refuse(`the loop's body declares another \`${name}\``);

    const { value, spec } = declaration;
    for (const part of [value, spec?.type]) if (part) requireRepeatable(site, part, loop);
    const lines = [cutDeclaration(change, site, declaration)];
    if (isTested) lines.push(`if ${cutNegated(change, site, condition)} {`, '\tbreak', '}');
    insertAtTop(change, site, loop.body, ...lines);
  });
}

/** Removes a loop's condition, and gives its opposite. */
function cutNegated(change: Change, site: Site, condition: Expr): string {
  const text = change.exchange(site, condition, '');
  if (condition.kind === 'UnaryExpr' && condition.operator === '!') return site.text(condition.operand);
  if (condition.kind !== 'BinaryExpr') return `!${text}`;
  const { left, operator, right } = condition;
  if (operator !== '==' && operator !== '!=') return `!(${text})`;
  return `${site.text(left)} ${operator === '==' ? '!=' : '=='} ${site.text(right)}`;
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
  if (!meansTheSameAt(site, expr, loop.body.start + 1)) {
    refuse(`${site.quote(expr)} means something else there`);
  }
}
