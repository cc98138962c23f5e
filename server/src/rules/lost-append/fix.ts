import { availableFirst, buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { canComplete } from '../../edit/control';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { isAssignable } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { localAt } from '../../edit/scope';
import { type Callable, callsOf } from '../../edit/signature/callable';
import { argumentOf, parameterOf } from '../../edit/signature/parameter';
import { returnsOf } from '../../edit/signature/result';
import { type Site, siteOf } from '../../edit/site';
import { insertAfter } from '../../edit/statements';
import { unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { pointerParameterFix } from '../shared/fixes/parameter';

/** Lets the callers see what happens to a slice parameter: through a pointer, or as a result. */
export function sliceParameterFixes(home: Home, param: Variable): Fix[] {
  const site = siteOf(home);
  return availableFirst(
    pointerParameterFix(home, param, 'share'),
    buildFix(`Return \`${param.name}\` and assign it at the callers`, (change) =>
      returnSlice(change, site, param),
    ),
  );
}

function returnSlice(change: Change, site: Site, param: Variable): void {
  const parameter = parameterOf(site, param);
  const { callable, slot } = parameter;
  if (callable.header.results) refuse(`${callable.label} has results already`);
  if (slot.field.type.kind === 'Ellipsis') refuse(`\`${param.name}\` is variadic`);
  change.insert(site, callable.header.params.end, ` ${site.text(slot.field.type)}`);
  returnEverywhere(change, callable, param);

  for (const caller of callsOf(callable)) {
    const argument = unparen(argumentOf(caller, parameter));
    const where = caller.site.where(caller.call);
    if (caller.site.parentOf(caller.call)?.kind !== 'ExprStmt') refuse(`the call at ${where} runs later`);
    if (!isAssignable(caller.site, argument) || hasEffects(caller.site, argument)) {
      refuse(`${caller.site.quote(argument)} at ${where} cannot be assigned to`);
    }
    change.insert(caller.site, caller.call.start, `${caller.site.text(argument)} = `);
  }
}

function returnEverywhere(change: Change, callable: Callable, param: Variable): void {
  const { site, body } = callable;
  for (const statement of returnsOf(callable)) {
    if (localAt(site, param.name, statement.start) !== param) {
      refuse(`another \`${param.name}\` hides the parameter at ${site.where(statement)}`);
    }
    change.insert(site, statement.end, ` ${param.name}`);
  }
  const last = body.statements.at(-1);
  if (last && canComplete(site, last)) insertAfter(change, site, last, `return ${param.name}`);
}
