import { holdsLock } from '../../flow/locks';
import type { Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { coreType, isInterface, underlying } from '../../types/shape';
import { typeText } from '../../types/text';
import type { Type } from '../../types/type';
import { mayChange } from '../caveat';
import type { Change } from '../change';
import { isAddressOf } from '../indirection';
import { requireLikeOriginal, staysUnchanged, type Intent } from '../intent';
import { acceptsAddressOf } from '../places';
import { refuse } from '../refusal';
import { useAsPointer, useAsValue } from '../retype';
import type { Site } from '../site';
import { spellType } from '../spell';
import { callableAround, callsOf, runsLater, type Callable, type CallSite } from './callable';
import { declareAsPointer, declareAsValue, slotsOf, type Slot } from './fields';
import type { Reference } from './references';
import { pointToTemporary } from './temporary';

export interface Parameter {
  readonly callable: Callable;
  readonly index: number;
  readonly slot: Slot;
}

export function parameterOf(site: Site, variable: Variable): Parameter {
  const callable = callableAround(site, variable.ident ?? site.body ?? refuse('the function has no body'));
  const index = callable.signature.params.indexOf(variable);
  const slot = slotsOf(callable.header.params)[index] ?? refuse(`\`${variable.name}\` is not a parameter`);
  return { callable, index, slot };
}

/** `T` to `*T`, in the signature, the body and every call. Gives the arguments whose addresses are now passed. */
export function parameterToPointer(
  change: Change,
  site: Site,
  variable: Variable,
  intent: Intent,
): Reference[] {
  const parameter = parameterOf(site, variable);
  if (intent === 'preserve') requireLikeOriginal(site, variable);
  declareAsPointer(change, site, parameter.slot);
  useAsPointer(change, site, variable);
  const callers = callsOf(parameter.callable);
  const passed: Reference[] = [];
  for (const caller of callers) {
    const argument = argumentOf(caller, parameter);
    const where = `${caller.site.quote(argument)} at ${caller.site.where(argument)}`;
    if (!acceptsAddressOf(caller.site, argument)) {
      const type = wantedType(caller, parameter);
      pointToTemporary(change, caller.site, argument, { type, intent, subject: `the argument ${where}` });
      continue;
    }
    convertIfNeeded(change, caller, parameter, argument);
    if (canChangeMeanwhile(caller, argument, callers)) {
      const risk = `the argument ${where} could change before the call runs`;
      if (intent === 'preserve') refuse(risk);
      // A lock is there to be shared with what runs later.
      if (!holdsLock(variable.type)) change.caution(mayChange(risk));
    }
    change.takeAddress(caller.site, argument);
    passed.push({ site: caller.site, expr: argument });
  }
  return passed;
}

/** `*T` to `T`, in the signature, the body and every call. */
export function parameterToValue(change: Change, site: Site, variable: Variable, intent: Intent): void {
  const parameter = parameterOf(site, variable);
  declareAsValue(change, site, parameter.slot);
  useAsValue(change, site, variable);
  const callers = callsOf(parameter.callable);
  for (const caller of callers) {
    const argument = argumentOf(caller, parameter);
    const where = caller.site.where(argument);
    if (caller.site.isNil(argument)) refuse(`the call at ${where} passes nil`);
    const inner = unparen(argument);
    if (
      intent === 'preserve' &&
      canChangeMeanwhile(caller, isAddressOf(inner) ? inner.operand : undefined, callers)
    ) {
      refuse(`the call at ${where} runs later, and would miss what changes until then`);
    }
    change.dereference(caller.site, argument);
  }
}

export function argumentOf({ site, call, args }: CallSite, { index }: Parameter): Expr {
  const spreadsResults = call.args.some((argument) => site.info.typeOf(unparen(argument)).kind === 'tuple');
  if (spreadsResults) refuse(`the call at ${site.where(call)} takes its arguments from another call`);
  return args[index] ?? refuse(`the call at ${site.where(call)} has too few arguments`);
}

/** `original` is undefined when all that is known of it is a pointer. */
function canChangeMeanwhile({ site, call }: CallSite, original: Expr | undefined, all: CallSite[]): boolean {
  if (!runsLater(site, call)) return false;
  return (
    !original ||
    !staysUnchanged(
      site,
      original,
      call,
      all.flatMap(({ args }) => args),
    )
  );
}

/** A value may be assignable to `T` where its address is not assignable to `*T`. */
function convertIfNeeded(change: Change, caller: CallSite, parameter: Parameter, argument: Expr): void {
  const { site } = caller;
  const wanted = wantedType(caller, parameter);
  const given = site.info.typeOf(argument);
  if (wanted && identical(wanted, given)) return;
  if (wanted && !isInterface(wanted) && identical(underlying(wanted), underlying(given))) {
    change.wrap(site, argument, `(*${spellType(change, site, argument.start, wanted)})(`, ')');
    return;
  }
  const where = `${site.quote(argument)} at ${site.where(argument)}`;
  refuse(
    `the argument ${where} has the type \`${typeText(given, site.pkg)}\`, not the parameter's`,
    `Put it into a variable of the parameter's type, and pass that.`,
  );
}

/** With the type arguments of this call. */
function wantedType({ site, call, args }: CallSite, { index }: Parameter): Type | undefined {
  const signature = coreType(site.info.typeOf(call.callee));
  const receivers = call.args.length - args.length;
  return signature.kind === 'func' ? signature.params[index + receivers]?.type : undefined;
}
