import type { CallExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { availableFirst, buildFix } from '../build';
import type { Change } from '../change';
import { canComplete } from '../control';
import { hasEffects } from '../effects';
import type { Fix } from '../fix';
import { qualify } from '../imports';
import { operandText } from '../indirection';
import { isAssignable } from '../places';
import { refuse } from '../refusal';
import { localAt } from '../scope';
import { callsOf, type Callable } from '../signature/callable';
import { argumentOf, parameterOf } from '../signature/parameter';
import { returnsOf } from '../signature/result';
import { siteOf, type Site } from '../site';
import { builtin } from '../spell';
import { hoist, insertAfter } from '../statements';
import { hasPackageSlices } from '../versions';
import { pointerParameterFix } from './parameter';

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

/** Makes the call of `append` copy its first argument, by leaving it no spare capacity. */
export function clipFix(home: Home, append: CallExpr): Fix {
  const site = siteOf(home);
  const base = append.args[0] ?? append;
  return buildFix(`Clip ${site.quote(base)}, so that \`append\` makes a new array`, (change) => {
    if (hasPackageSlices(site)) {
      change.wrap(site, base, `${qualify(change, site, base.start, 'slices', 'Clip')}(`, ')');
    } else if (base.kind === 'SliceExpr' && base.high && !base.max && !hasEffects(site, base.high)) {
      change.insert(site, base.high.end, `:${site.text(base.high)}`);
    } else {
      const isRepeatable = !hasEffects(site, base);
      const name = isRepeatable ? site.text(base) : hoist(change, site, base, 'base');
      const length = `${builtin(site, base.start, 'len')}(${name})`;
      if (isRepeatable) change.replace(site, base, operandText(site, base));
      change.insert(site, base.end, `[:${length}:${length}]`);
    }
  });
}

/** `make([]T, n)` becomes `make([]T, 0, n)`. */
export function lengthToCapacityFix(home: Home, make: CallExpr): Fix {
  const site = siteOf(home);
  const length = make.args[1] ?? make;
  return buildFix(`Make it empty, with room for ${site.quote(length)}`, (change) => {
    if (make.args.length !== 2) refuse(`${site.quote(make)} has a capacity already`);
    change.insert(site, length.start, '0, ');
  });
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
