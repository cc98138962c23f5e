import { unparen } from '../../syntax/walk';
import type { Func, Home, Variable } from '../../types/entity';
import type { Change } from '../change';
import { requireLikeOriginal, staysUnchanged, type Intent } from '../intent';
import { goesThroughPointer, isAddressable } from '../places';
import { refuse } from '../refusal';
import { useAsPointer, useAsValue } from '../retype';
import { siteOf, type Site } from '../site';
import { callOf, runsLater } from './callable';
import { declareAsPointer, declareAsValue, slotsOf, type Slot } from './fields';
import { caveatOfReflection, requireNoInterfaceNeeds } from './interfaces';
import { referencesTo, type Reference } from './references';
import { pointToTemporary } from './temporary';

interface Receiver {
  readonly site: Site;
  readonly variable: Variable;
  readonly slot: Slot;
}

export function hasPointerReceiver(method: Func): boolean {
  return method.receiver?.type.kind === 'pointer';
}

/** The declared methods of the method's type, itself included. */
export function siblingsOf({ receiver }: Func): readonly Func[] {
  const type = receiver?.type.kind === 'pointer' ? receiver.type.element : receiver?.type;
  return type?.kind === 'named' ? type.methods() : [];
}

/** Gives value methods of the type declared in `home`'s package pointer receivers. Gives the values that they are called on. */
export function receiversToPointer(
  change: Change,
  home: Home,
  methods: readonly Func[],
  intent: Intent,
): Reference[] {
  const passed: Reference[] = [];
  for (const method of methods) {
    const { site, variable, slot } = receiverOf(method);
    if (intent === 'preserve') requireLikeOriginal(site, variable);
    declareAsPointer(change, site, slot);
    useAsPointer(change, site, variable);
    for (const reference of referencesTo(method, site.home)) {
      if (intent === 'preserve') requireImmediateCall(reference);
      supplyPointer(change, reference, intent);
      const { site: caller, expr } = reference;
      if (expr.kind === 'SelectorExpr' && !goesThroughPointer(caller, expr)) {
        passed.push({ site: caller, expr: expr.operand });
      }
    }
  }
  requireNoInterfaceNeeds(home, methods, 'values');
  const caveat = caveatOfReflection(home, methods);
  if (caveat) change.caution(caveat);
  return passed;
}

/** Gives pointer methods value receivers. Every call stays valid as it is. */
export function receiversToValue(change: Change, home: Home, methods: readonly Func[], intent: Intent): void {
  for (const method of methods) {
    const { site, variable, slot } = receiverOf(method);
    declareAsValue(change, site, slot);
    useAsValue(change, site, variable);
    if (intent === 'preserve') referencesTo(method, site.home).forEach(requireImmediateCall);
  }
  // The values that would lose a method the other way gain one here, which `fmt` and the like may notice.
  if (intent === 'preserve') requireNoInterfaceNeeds(home, methods, 'values');
}

function receiverOf({ name, home, receiver }: Func): Receiver {
  const site = home && siteOf(home);
  const [slot] = slotsOf(site?.header?.kind === 'FuncDecl' ? site.header.receiver : undefined);
  if (!site?.body || !receiver || !slot) refuse(`\`${name}\` is not a method with a body`);
  return { site, variable: receiver, slot };
}

function supplyPointer(change: Change, { site, expr }: Reference, intent: Intent): void {
  if (expr.kind !== 'SelectorExpr' || goesThroughPointer(site, expr)) return;
  const operand = unparen(expr.operand);
  if (site.info.isType(operand)) refuse(`${site.quote(expr)} at ${site.where(expr)} needs a value receiver`);
  if (operand.kind === 'CompositeLit') change.takeAddress(site, operand);
  else if (!isAddressable(site, operand)) {
    const subject = `it is called on ${site.quote(operand)} at ${site.where(operand)}, which`;
    pointToTemporary(change, site, operand, { type: undefined, intent, subject });
  }
}

/** A value receiver is copied when the method is selected, a pointer's target only when it is read. */
function requireImmediateCall({ site, expr }: Reference): void {
  const call = callOf(site, expr);
  if (call && !runsLater(site, call)) return;
  const isOnValue = expr.kind === 'SelectorExpr' && !goesThroughPointer(site, expr);
  if (isOnValue && staysUnchanged(site, expr.operand, expr, [expr])) return;
  refuse(`${site.quote(expr)} at ${site.where(expr)} runs later, and its receiver could change until then`);
}
