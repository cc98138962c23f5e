/** Func literals that call the very variable which they replace. */
import { isSamePlace } from '../../edit/places';
import { isComparedWithNil } from '../../edit/retype';
import { type Site, siteOf } from '../../edit/site';
import { writesIn } from '../../edit/writes';

import type { FactCache } from '../../flow/cache';
import type { WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { functionsNaming, loadedVariable, variableOf, variablesGiven } from '../../flow/package-uses';
import { findBefore, latestBefore } from '../../flow/timeline';
import { withClosures } from '../../ir/functions';
import { guardsOf } from '../../ir/guards';
import type { Call, IrFunction, Store, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { operationOf, valuesOf } from '../../ir/visit';
import { isZero } from '../../ir/zero';
import type { Expr, FuncLit, Node } from '../../syntax/ast';
import { contains, unparen } from '../../syntax/walk';
import { isInterface, kindOf } from '../../types/shape';
import { expressionOf } from '../shared/fixing';

export interface SelfCall {
  readonly target: Expr;
  readonly literal: FuncLit;
  readonly call: Call;
}

/**
 * What the variable held before. `unused`: a function that is there only to be wrapped. `some`: one that may have had
 * its use. `unknown`: perhaps nothing, or a literal that does nothing.
 */
type Earlier = 'nothing' | 'unknown' | 'some' | 'unused';

export function selfCallsOf(cache: FactCache, facts: Facts): SelfCall[] {
  const { fn } = facts;
  if (fn.closures.length === 0) return [];
  const stores = new Map(
    facts.byKind.write.filter(({ at }) => !at.cause).map((write) => [write.store, write]),
  );
  return [...stores].flatMap(([store, write]) => {
    const closure = store && !store.declares ? closureIn(fn, store.value) : undefined;
    const target = store && expressionOf(store.target.node);
    if (!closure?.literal || !target) return [];
    const { literal } = closure;
    const site = siteOf(fn.home);
    const calls = callsOf(site, closure, target);
    // It steps aside before it calls.
    if (
      calls.length === 0 ||
      writesIn(site, literal).some((other) => isSamePlace(site, other.target, target))
    ) {
      return [];
    }
    const earlier = testsForNil(site, literal, target)
      ? 'unused'
      : earlierValueOf(cache, facts, write, store);
    return calls
      .filter((call) => meansEarlier(site, closure, call, earlier))
      .map((call) => ({ target, literal, call }));
  });
}

/** Also inside a conversion to a func type, such as `http.HandlerFunc`. */
function closureIn(fn: IrFunction, value: Value): IrFunction | undefined {
  if (value.kind === 'closure') return value.fn;
  if (value.kind === 'convert' || value.kind === 'box') return closureIn(fn, value.operand);
  const { node } = value;
  if (node.kind !== 'CallExpr' || node.callee.kind !== 'SelectorExpr' || node.args.length !== 1) {
    return undefined;
  }
  const isAdapter = fn.info.typeOf(node.callee).kind === 'unknown' && node.callee.name.name.endsWith('Func');
  return isAdapter ? fn.closures.find(({ literal }) => literal === node.args[0]) : undefined;
}

/** Of the variable, or of its method where it is an interface that the literal is adapted to. */
function callsOf(site: Site, closure: IrFunction, target: Expr): Call[] {
  const isTarget = ({ node, callee }: Call): boolean => {
    const called = unparen(node.callee);
    if (callee.kind === 'function') return false;
    const isAdapted = called.kind === 'SelectorExpr' && node.args.length === closure.params.length;
    return isSamePlace(site, called, target) || (isAdapted && isSamePlace(site, called.operand, target));
  };
  return withClosures(closure)
    .flatMap(({ blocks }) => blocks.flatMap(({ instructions }) => instructions))
    .filter((instruction) => instruction.kind === 'call')
    .filter(isTarget);
}

/** The literal is never nil, so the test is of the earlier function. */
function testsForNil(site: Site, literal: FuncLit, target: Expr): boolean {
  return site
    .find(literal, 'Ident', 'SelectorExpr')
    .some((use) => isSamePlace(site, use, target) && isComparedWithNil(site, use));
}

/** Recursion that is meant has a way out, and gets there by changing its arguments. */
function meansEarlier(site: Site, closure: IrFunction, call: Call, earlier: Earlier): boolean {
  if (earlier === 'nothing') return false;
  if (earlier === 'unused' || (earlier === 'some' && !testsParameters(site, closure))) return true;
  const block = closure.blocks.find(({ instructions }) => instructions.includes(call));
  const isUnconditional =
    block &&
    !block.loop &&
    call.mode !== 'go' &&
    guardsOf(closure, block).length === 0 &&
    !returnsBefore(site, closure, call);
  const { args } = call.node;
  const passesSameArguments =
    args.length > 0 &&
    args.length === closure.params.length &&
    closure.params.every(({ variable }, index) => {
      const isUnchanged = variable && settingsOf(closure, variable).stores.length === 0;
      return isUnchanged && args[index] && site.variableOf(args[index]) === variable;
    });
  return isUnconditional === true || passesSameArguments;
}

function testsParameters(site: Site, { literal, params }: IrFunction): boolean {
  const choices = literal
    ? site.find(literal, 'IfStmt', 'SwitchStmt', 'TypeSwitchStmt', 'ForStmt', 'RangeStmt')
    : [];
  const heads = choices.map((choice) => ({
    start: choice.start,
    end: ('body' in choice ? choice.body : choice).start,
  }));
  const hasSwitch = choices.some((choice) => 'clauses' in choice);
  return params.some(
    ({ variable }) =>
      variable && site.usesOf(variable).some((use) => hasSwitch || heads.some((head) => contains(head, use))),
  );
}

function returnsBefore(site: Site, { literal }: IrFunction, { node }: Call): boolean {
  return site.find({ start: literal?.start ?? node.start, end: node.start }, 'ReturnStmt').length > 0;
}

function earlierValueOf(cache: FactCache, facts: Facts, write: WriteEvent, store: Store): Earlier {
  const { fn } = facts;
  const { target } = store;
  if (target.kind !== 'local') {
    if (isGivenEarlier(facts, write, store)) return 'unused';
    return isGivenElsewhere(cache, fn, store) ? 'some' : 'unknown';
  }
  const { role, variable } = target.local;
  const isInput = variable?.role === 'param' || variable?.role === 'receiver';
  if (isInput) return 'unused';
  const writes = latestBefore(facts, write, (event) => event.kind === 'write' && event.cell === write.cell);
  const stores =
    role === 'capture' && variable && writes.length === 0
      ? settingsOf(fn, variable).stores.map((setting) => setting.store)
      : writes.flatMap((event) => (event.kind === 'write' ? (event.store ?? []) : []));
  const values = stores.filter((other) => holdsOtherFunction(fn, other)).map(({ value }) => value);
  if (values.length === 0) return 'nothing';
  if (values.every(isPlaceholder)) return 'unknown';
  // A variable whose function has had its use may simply be taken for another.
  const isCalled = findBefore(
    facts,
    write,
    (event) =>
      event.kind === 'read' &&
      event.cell === write.cell &&
      !event.at.cause &&
      isCallee(event.at.operation, event.node),
    (event) => writes.includes(event),
  );
  return isCalled ? 'some' : 'unused';
}

function isCallee(operation: WriteEvent['at']['operation'], node: Node): boolean {
  return operation.kind === 'call' && contains(operation.node.callee, node);
}

/** Neither nil, nor a literal that is itself written to call the variable. */
function holdsOtherFunction(fn: IrFunction, { target, value, declares }: Store): boolean {
  const closure = declares ? undefined : closureIn(fn, value);
  const name = expressionOf(target.node);
  return value.kind !== 'zero' && !(closure && name && callsOf(siteOf(fn.home), closure, name).length > 0);
}

function isPlaceholder(value: Value): boolean {
  return value.kind === 'closure' && valuesOf(value.fn).every((inner) => isZero(inner));
}

/** For a field or a global: this function has given it another function on the way here, or a global starts with one. */
function isGivenEarlier(facts: Facts, write: WriteEvent, { target }: Store): boolean {
  const { fn } = facts;
  const variable = variableOf(target);
  if (!variable) return false;
  const isEarlier = (value: Value): boolean => {
    const operation = value.kind === 'zero' ? undefined : operationOf(fn, value)?.operation;
    if (!operation || operation === write.at.operation) return false;
    return findBefore(facts, write, ({ at }) => at.operation === operation) !== undefined;
  };
  const isGiven = (value: Value): boolean =>
    variablesGiven(fn, (other) => other === value).includes(variable);
  const candidates = valuesOf(fn).filter(({ type }) => kindOf(type) === 'func' || isInterface(type));
  return (
    (variable.spec?.values.length ?? 0) > 0 || candidates.some((value) => isGiven(value) && isEarlier(value))
  );
}

/** Another function, such as a constructor, gives the field or global a function that does not call it. */
function isGivenElsewhere(cache: FactCache, fn: IrFunction, { target }: Store): boolean {
  const variable = variableOf(target);
  const isPlain = (value: Value): boolean =>
    value.kind === 'closure'
      ? valuesOf(value.fn).every((inner) => loadedVariable(inner) !== variable)
      : value.kind !== 'zero';
  const others = variable ? functionsNaming(cache, variable).filter((other) => other !== fn) : [];
  return others.some((other) => variablesGiven(other, isPlain).some((given) => given === variable));
}
