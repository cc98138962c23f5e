/** A method's `append(r.field, …)` that a handler or a caller keeps, while the field stays as it was. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import { ownCalleesOf } from '../../flow/dispatch';
import type { AppendEvent, CallEvent, KeepEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms, NOTHING } from '../../flow/memory/contents';
import { initialValueOf } from '../../flow/origins';
import {
  type CallSite,
  callSitesOf,
  functionsNaming,
  loadedVariable,
  variablesGiven,
} from '../../flow/package-uses';
import { pathOf } from '../../flow/summary/export-paths';
import { calledFunc } from '../../flow/summary/library';
import { fieldOfCell } from '../../flow/typing';
import type { Closure, IrFunction, Value } from '../../ir/ir';
import { isLoadOf } from '../../ir/same';
import { operationsOf, valuesOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { kindOf } from '../../types/shape';
import type { CodeLocation } from '../shared/writes-through';
import {
  type AppendOverwrite,
  changes,
  comesFrom,
  receiverFieldOf,
  soleTargetOf,
  sourceCellOf,
} from './bases';
import { servesRequests } from './concurrent';
import { mayHaveRoom } from './room';

const HANDLER_NAME = /Handler(Func)?$/;

export function keptElsewhere(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
): AppendOverwrite | undefined {
  const source = receiverFieldOf(facts, append.base);
  const { func } = facts.fn;
  if (!source || !func || facts.byKind.write.some((write) => changes(write, source))) return undefined;
  const isResult = comesFrom(facts, append);
  const isReturned = facts.byKind.exit.some(({ results }) =>
    results.some(({ atoms }) => atoms.some(isResult)),
  );
  const use =
    handlerCapturing(facts, isResult) ??
    keepByHandler(cache, facts, isResult) ??
    (isReturned ? firstOf(callSitesOf(cache, func), (site) => keepByCaller(cache, site, source)) : undefined);
  return use && mayHaveRoom(cache, source) ? { kind: 'kept elsewhere', append, use } : undefined;
}

/** A call through an interface or a func value may run a function of the user's that keeps the argument. */
function keepByHandler(cache: FactCache, facts: Facts, isKept: AtomTest): CodeLocation | undefined {
  return firstOf(facts.byKind.call, (event) => {
    const position = event.args.findIndex((arg) => allAtoms(arg).some(isKept));
    if (position < 0) return undefined;
    return firstOf(handlersOf(cache, facts, event), (handler) =>
      keepOfParameter(factsOf(cache, handler), position),
    );
  });
}

function handlersOf(cache: FactCache, facts: Facts, { call }: CallEvent): IrFunction[] {
  if (call.callee.kind !== 'indirect') {
    return ownCalleesOf(cache, facts, call).flatMap((func) => cache.irOf(func) ?? []);
  }
  const field = loadedVariable(initialValueOf(facts.fn, call.callee.value));
  return field ? functionsIn(cache, field) : [];
}

/** Those that a field or global is given, also by way of a constructor's parameter. */
function functionsIn(cache: FactCache, field: Variable): IrFunction[] {
  const functionOf = (fn: IrFunction, held: Value | undefined): IrFunction[] => {
    const converted = held && initialValueOf(fn, held);
    const value = converted?.kind === 'convert' ? converted.operand : converted;
    if (value?.kind === 'closure') return [value.fn];
    const named = value?.kind === 'function' ? cache.irOf(value.func) : undefined;
    return named ? [named] : [];
  };
  return functionsNaming(cache, field).flatMap((fn) => {
    const isGiven = (value: Value): boolean => variablesGiven(fn, (other) => other === value).includes(field);
    const given = valuesOf(fn).filter((value) => kindOf(value.type) === 'func' && isGiven(value));
    return given.flatMap((value) => {
      const position = fn.params.findIndex((param) => isLoadOf(value, param));
      if (position < 0 || !fn.func) return functionOf(fn, value);
      return functionsNaming(cache, fn.func).flatMap((caller) =>
        operationsOf(caller).flatMap((call) =>
          call.kind === 'call' && calledFunc(call) === fn.func ? functionOf(caller, call.args[position]) : [],
        ),
      );
    });
  });
}

function keepOfParameter(facts: Facts, position: number): CodeLocation | undefined {
  const param = facts.fn.params[position];
  const isParameter: AtomTest = (atom) => atom.kind === 'symbol' && atom.cell.object.local === param;
  const keep = param && keepsCarrying(facts, isParameter).find(joinsOthers);
  return keep ? { facts, node: keep.node } : param && handlerCapturing(facts, isParameter);
}

/** A func literal that is passed as a handler is there to be run later, wherever the callee puts it. */
function handlerCapturing(facts: Facts, isKept: AtomTest): CodeLocation | undefined {
  return firstOf(facts.byKind.call, (event) => {
    const { call, args } = event;
    const params = calledFunc(call)?.type.params ?? [];
    const isHandlerAt = (position: number, { fn }: Closure): boolean => {
      const type = params.at(position - args.length)?.type;
      return servesRequests(fn) || (type?.kind === 'named' && HANDLER_NAME.test(type.entity.name));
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

function joinsOthers({ collects, escapes, sink }: KeepEvent): boolean {
  return collects && escapes && sink !== 'unknown' && sink !== 'result';
}

/** The caller got the receiver from elsewhere, so it can run again on the same one. */
function keepByCaller(cache: FactCache, { facts, event }: CallSite, source: Cell): CodeLocation | undefined {
  const field = fieldOfCell(source);
  const receiver = event.args[0] ?? NOTHING;
  const origin = sourceCellOf(receiver) ?? soleTargetOf(facts, receiver);
  if (!origin?.isSingle() || !pathOf(facts.fn, origin)) return undefined;
  if (facts.byKind.write.some(({ cell }) => fieldOfCell(cell) === field)) return undefined;
  const isResult: AtomTest = (atom) => atom.kind === 'ref' && atom.site === event.call;
  const isInsideResult = ({ sink, values }: KeepEvent): boolean =>
    sink === 'result' && values.length > 0 && !values.some((value) => kindOf(value.type) === 'slice');
  const keep = keepsCarrying(facts, isResult).find((other) => joinsOthers(other) || isInsideResult(other));
  return keep ? { facts, node: keep.node } : keepByHandler(cache, facts, isResult);
}
