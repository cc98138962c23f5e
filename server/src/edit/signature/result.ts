import type { Expr, ReturnStmt } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { hasWrittenType, targetGiven } from '../assignments';
import type { Change } from '../change';
import type { Intent } from '../intent';
import { pointToCopy, spellAllocation } from '../new-copy';
import { refuse } from '../refusal';
import { isComparedWithNil, useAsPointer, useAsValue } from '../retype';
import type { Site } from '../site';
import { spellZero } from '../spell';
import { insertAtTop } from '../statements';
import { isAliased, isHandedOn } from '../writes';
import { callsOf, runsLater, type Callable, type CallSite } from './callable';
import { declareAsPointer, declareAsValue, slotsOf, type Slot } from './fields';

export interface Result {
  readonly callable: Callable;
  readonly index: number;
  readonly variable: Variable;
  readonly slot: Slot;
}

export function resultOf(callable: Callable, index: number): Result {
  const variable = callable.signature.results[index];
  const slot = slotsOf(callable.header.results)[index];
  if (!variable || !slot) refuse(`${callable.label} has no such result`);
  return { callable, index, variable, slot };
}

export function returnsOf({ site, body, literal }: Callable): ReturnStmt[] {
  return site
    .find(body, 'ReturnStmt')
    .filter((statement) => site.enclosing(statement, 'FuncLit') === literal);
}

/** `T` to `*T`. With `share` a returned variable is handed out itself; with `preserve` nothing else can reach it. */
export function resultToPointer(change: Change, result: Result, intent: Intent): void {
  const { site, body } = result.callable;
  const { variable } = result;
  declareAsPointer(change, site, result.slot);
  for (const caller of callsOf(result.callable)) receivePointer(change, caller, result, intent);
  if (isUsedByName(result)) {
    if (variable.name === '_') refuse('a bare `return` gives the blank result');
    if (intent === 'preserve' && isAliased(site, variable)) {
      refuse(`something else may still reach \`${variable.name}\` after the return`);
    }
    const allocation = spellAllocation(change, site, body.start, variable.type);
    insertAtTop(change, site, body, `${variable.name} = ${allocation}`);
    useAsPointer(change, site, variable);
  }
  for (const value of returnedValues(result)) {
    if (canReturnAddress(change, result, value, intent)) change.takeAddress(site, value);
    else pointToCopy(change, site, value, variable.type);
  }
}

/** `*T` to `T`. A returned nil becomes the zero value. */
export function resultToValue(change: Change, result: Result): void {
  const { site } = result.callable;
  const { type, name } = result.variable;
  if (type.kind !== 'pointer') refuse('the result is not a pointer');
  if (isUsedByName(result)) refuse(`the body uses the named result \`${name}\` as a pointer`);
  declareAsValue(change, site, result.slot);
  for (const value of returnedValues(result)) {
    if (site.isNil(value)) change.replace(site, value, spellZero(change, site, value.start, type.element));
    else change.dereference(site, value);
  }
  for (const caller of callsOf(result.callable)) receiveValue(change, caller, result);
}

function returnedValues({ callable, index }: Result): Expr[] {
  return returnsOf(callable).flatMap((statement) => {
    if (statement.results.length === 0) return [];
    const value = statement.results.length === callable.signature.results.length && statement.results[index];
    return value || refuse(`the \`return\` at ${callable.site.where(statement)} passes on a call's results`);
  });
}

function isUsedByName({ callable, variable }: Result): boolean {
  const hasBareReturn = returnsOf(callable).some(({ results }) => results.length === 0);
  // After `recover`, a function returns whatever its results hold.
  const mayRecover = callable.site.find(callable.body, 'DeferStmt').length > 0 && variable.name !== '';
  return hasBareReturn || mayRecover || callable.site.usesOf(variable).length > 0;
}

function canReturnAddress(change: Change, result: Result, value: Expr, intent: Intent): boolean {
  const { site, literal } = result.callable;
  const inner = unparen(value);
  if (!identical(site.info.typeOf(value), result.variable.type)) return false;
  if (inner.kind === 'CompositeLit') return true;
  const local = site.variableOf(inner);
  if (!local) return change.indirections.has(inner) || (intent === 'share' && inner.kind === 'StarExpr');
  const isOwn = local.role !== 'global' && local.ident && site.enclosing(local.ident, 'FuncLit') === literal;
  return intent === 'share' ? local.role !== 'global' : !!isOwn && !isAliased(site, local);
}

function receivePointer(change: Change, caller: CallSite, result: Result, intent: Intent): void {
  const { site, call } = caller;
  const destination = destinationOf(caller, result);
  if (destination === 'dropped') return;
  const copied =
    intent === 'share' && destination && site.usesOf(destination).find((use) => isHandedOn(site, use));
  if (copied) {
    refuse(
      `the caller would copy the value all the same, at ${site.where(copied)}`,
      'Make what it goes into there hold a pointer, and try again.',
    );
  }
  if (destination) return useAsPointer(change, site, destination);
  requireSingleResult(caller, result);
  if (intent === 'share' && site.contextOf(call).parent?.kind !== 'SelectorExpr') {
    refuse(`the caller at ${site.where(call)} would copy the value all the same`);
  }
  change.dereference(site, call);
}

function receiveValue(change: Change, caller: CallSite, result: Result): void {
  const { site, call } = caller;
  const destination = destinationOf(caller, result);
  if (destination === 'dropped') return;
  if (destination) return useAsValue(change, site, destination);
  requireSingleResult(caller, result);
  if (isComparedWithNil(site, call)) refuse(`the result is compared with nil at ${site.where(call)}`);
  const isReturnedAgain = change.indirections.has(call);
  if (isReturnedAgain || isOnlyRead(site, call)) change.takeAddress(site, call);
  else pointToCopy(change, site, call, undefined);
}

/** Whether the pointer is followed at once, to something that need not be addressable. */
function isOnlyRead(site: Site, pointer: Expr): boolean {
  const { parent } = site.contextOf(pointer);
  if (parent?.kind !== 'StarExpr' && parent?.kind !== 'SelectorExpr') return false;
  const selection = parent.kind === 'SelectorExpr' ? site.info.selectionOf(parent) : undefined;
  if (selection?.kind === 'method') return selection.method.receiver?.type.kind !== 'pointer';
  const { outer, parent: user } = site.contextOf(parent);
  if (user?.kind === 'AssignStmt') return user.right.includes(outer);
  return ['CallExpr', 'ReturnStmt', 'BinaryExpr', 'ValueSpec'].includes(user?.kind ?? '');
}

/** The local variable that the call's result declares, and that so can change its type with it. */
function destinationOf(
  { site, call }: CallSite,
  { callable, index }: Result,
): Variable | 'dropped' | undefined {
  const { parent } = site.contextOf(call);
  if (parent?.kind === 'ExprStmt' || runsLater(site, call)) return 'dropped';
  if (parent?.kind !== 'AssignStmt' && parent?.kind !== 'ValueSpec') return undefined;
  const targets = parent.kind === 'AssignStmt' ? parent.left : parent.names;
  const target = callable.signature.results.length === 1 ? targetGiven(site, call) : targets[index];
  if (target && site.text(target) === '_') return 'dropped';
  const variable = target && site.variableOf(target);
  // Each iteration gets its own copy of a variable in a loop's header, but not of what it points to.
  const isInLoopHeader = site.parentOf(parent)?.kind === 'ForStmt';
  const isInferred = variable?.role === 'local' && variable.ident === target && !hasWrittenType(parent);
  return isInferred && !isInLoopHeader ? variable : undefined;
}

function requireSingleResult({ site, call }: CallSite, { callable }: Result): void {
  if (callable.signature.results.length === 1) return;
  refuse(`the call at ${site.where(call)} gives its results to something whose type is fixed`);
}
