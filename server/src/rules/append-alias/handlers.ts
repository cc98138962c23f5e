/** Handlers that keep a slice which they are given. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import { ownCalleesOf } from '../../flow/dispatch';
import type { CallEvent, KeepEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { allAtoms, targetsOf } from '../../flow/memory/contents';
import { initialValueOf } from '../../flow/origins';
import { functionsNaming, loadedVariable, variablesGiven } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import type { Call, Closure, IrFunction, Value } from '../../ir/ir';
import { isLoadOf } from '../../ir/same';
import { operationsOf, valuesOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import type { CodeLocation } from '../shared/writes-through';
import { servesRequests } from './concurrent';

const HANDLER_NAME = /Handler(Func)?$/;

/** How many handlers deep the slice is followed, as each passes it to the next. */
const MAX_FORWARDS = 2;

/**
 * A call that is given the slice runs a function of the user's that keeps it. A handler of which none is known is
 * supplied from outside, and is free to queue what it gets.
 */
export function keepByHandler(
  cache: FactCache,
  facts: Facts,
  isKept: AtomTest,
  depth = 0,
): CodeLocation | undefined {
  const passed = firstOf(facts.byKind.call, (event) => {
    const position = event.call.args.findIndex((arg) => carries(facts, event, arg, isKept));
    if (position < 0) return undefined;
    const handlers = handlersOf(cache, facts, event);
    if (handlers.length === 0) return callsHandler(event.call) ? { facts, node: event.node } : undefined;
    return firstOf(handlers, (handler) => keepOfParameter(cache, factsOf(cache, handler), position, depth));
  });
  return passed ?? handlerCapturing(facts, isKept);
}

/** The argument is the slice, has it inside, or points to a record that has. */
function carries(facts: Facts, event: CallEvent, arg: Value, isKept: AtomTest): boolean {
  if (allAtoms(facts.contentsOf(arg)).some(isKept)) return true;
  const record = arg.kind === 'allocate' ? arg.initial : undefined;
  if (record) return allAtoms(facts.contentsOf(record)).some(isKept);
  const own = targetsOf(facts.space, facts.contentsOf(arg)).filter(({ object }) => !object.external);
  const state =
    own.length > 0 && kindOf(arg.type) === 'pointer'
      ? facts.stateBefore(event.at.block, event.call)
      : undefined;
  return state !== undefined && own.some(({ object }) => allAtoms(state.slot(object).contents).some(isKept));
}

function callsHandler({ callee, args: [receiver] }: Call): boolean {
  if (callee.kind === 'indirect') return isHandlerType(callee.value.type);
  return callee.kind === 'dynamic' && isHandlerType(receiver?.type);
}

function isHandlerType(type: Type | undefined): boolean {
  return type?.kind === 'named' && HANDLER_NAME.test(type.entity.name);
}

function handlersOf(cache: FactCache, facts: Facts, { call }: CallEvent): IrFunction[] {
  if (call.callee.kind !== 'indirect') {
    return ownCalleesOf(cache, facts, call).flatMap((func) => cache.irOf(func) ?? []);
  }
  const value = initialValueOf(facts.fn, call.callee.value);
  const field = loadedVariable(value);
  return field ? functionsIn(cache, field) : functionsAs(cache, facts.fn, value);
}

function functionsIn(cache: FactCache, field: Variable): IrFunction[] {
  return functionsNaming(cache, field).flatMap((fn) => {
    const isGiven = (value: Value): boolean => variablesGiven(fn, (other) => other === value).includes(field);
    const given = valuesOf(fn).filter((value) => kindOf(value.type) === 'func' && isGiven(value));
    return given.flatMap((value) => functionsAs(cache, fn, value));
  });
}

/** The function that a value names, or for a parameter those that the callers pass. */
function functionsAs(cache: FactCache, fn: IrFunction, value: Value): IrFunction[] {
  const position = fn.params.findIndex((param) => isLoadOf(value, param));
  if (position < 0 || !fn.func) return functionNamed(cache, fn, value);
  return functionsNaming(cache, fn.func).flatMap((caller) =>
    operationsOf(caller).flatMap((call) =>
      call.kind === 'call' && calledFunc(call) === fn.func
        ? functionNamed(cache, caller, call.args[position])
        : [],
    ),
  );
}

function functionNamed(cache: FactCache, fn: IrFunction, held: Value | undefined): IrFunction[] {
  const converted = held && initialValueOf(fn, held);
  const value = converted?.kind === 'convert' ? converted.operand : converted;
  if (value?.kind === 'closure') return [value.fn];
  const named = value?.kind === 'function' ? cache.irOf(value.func) : undefined;
  return named ? [named] : [];
}

function keepOfParameter(
  cache: FactCache,
  facts: Facts,
  position: number,
  depth: number,
): CodeLocation | undefined {
  const param = facts.fn.params[position];
  if (!param) return undefined;
  const isParameter: AtomTest = (atom) => atom.kind === 'symbol' && atom.cell.object.local === param;
  const keep = keepsCarrying(facts, isParameter).find(joinsOthers);
  if (keep) return { facts, node: keep.node };
  return depth < MAX_FORWARDS ? keepByHandler(cache, facts, isParameter, depth + 1) : undefined;
}

/** A func literal that is passed as a handler is there to be run later, wherever the callee puts it. */
function handlerCapturing(facts: Facts, isKept: AtomTest): CodeLocation | undefined {
  return firstOf(facts.byKind.call, (event) => {
    const { call, args } = event;
    const params = calledFunc(call)?.type.params ?? [];
    const isHandlerAt = (position: number, { fn }: Closure): boolean => {
      const type = params.at(position - args.length)?.type;
      return servesRequests(fn) || isHandlerType(type);
    };
    const closure = firstOf(args.entries(), ([position, { atoms }]) =>
      firstOf(atoms, (atom) =>
        atom.kind === 'closure' && isHandlerAt(position, atom.site) ? atom.site : undefined,
      ),
    );
    const state = closure && facts.stateBefore(event.at.block, call);
    const held = closure?.captured.find((local) =>
      state?.slot(facts.space.variable(local)).contents.atoms.some(isKept),
    );
    return closure?.fn.literal && held ? { facts, node: closure.fn.literal.type } : undefined;
  });
}

export function joinsOthers({ collects, escapes, sink }: KeepEvent): boolean {
  return collects && escapes && sink !== 'unknown' && sink !== 'result';
}
