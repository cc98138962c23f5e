/** Where a func literal is called: through its variable, a parameter, a field, a global or its function's result. */
import { withClosures } from '../ir/functions';
import { literalHeldBy } from '../ir/held-literal';
import type { Call, IrFunction, Value } from '../ir/ir';
import { settingsOf } from '../ir/settings';
import { sourceOf } from '../ir/temporaries';
import { operationsOf } from '../ir/visit';
import type { Variable } from '../types/entity';
import type { FactCache } from './cache';
import { factsOf, outermost } from './facts';
import { type CallSite, callSitesOf, functionsNaming, loadedVariable, variablesGiven } from './package-uses';
import { calledFunc } from './summary/library';

type CalleeTest = (caller: IrFunction, callee: Value) => boolean;

/** It follows the literal one step from where it is written, so there may be more. */
export function callSitesOfLiteral(cache: FactCache, literal: IrFunction): CallSite[] {
  const { parent } = literal;
  if (!parent) return [];
  const isLiteral = (value: Value): boolean =>
    value.kind === 'convert' ? isLiteral(value.operand) : literalHeldBy(parent, value) === literal;
  const callsIn = (functions: readonly IrFunction[], matches: CalleeTest): CallSite[] =>
    functions.flatMap((fn) => indirectCallsIn(cache, fn, matches));

  const direct = callsIn(
    withClosures(outermost(literal)),
    (fn, callee) => literalHeldBy(fn, callee) === literal,
  );
  const stored = variablesGiven(parent, isLiteral).flatMap((variable) =>
    callsIn(functionsNaming(cache, variable), (_, callee) => loadedVariable(callee) === variable),
  );
  const passed = operationsOf(parent).flatMap((operation) => {
    const position = operation.kind === 'call' ? operation.args.findIndex(isLiteral) : -1;
    const func = operation.kind === 'call' && position >= 0 ? calledFunc(operation) : undefined;
    const body = func && cache.irOf(func);
    const param = body?.params[position]?.variable;
    return param ? callsIn(withClosures(body), (_, callee) => localVariableOf(callee) === param) : [];
  });
  const isReturned = operationsOf(parent).some(
    (operation) =>
      operation.kind === 'assign' &&
      operation.form === 'return' &&
      operation.stores.some(({ value }) => isLiteral(value)),
  );
  const makers =
    isReturned && parent.func && parent.results.length === 1 ? callSitesOf(cache, parent.func) : [];
  const returned = makers.flatMap(({ facts, event }) =>
    callsIn(withClosures(facts.fn), (fn, callee) => isResultOf(fn, callee, event.call)),
  );
  return [...direct, ...stored, ...passed, ...returned];
}

function indirectCallsIn(cache: FactCache, fn: IrFunction, matches: CalleeTest): CallSite[] {
  const isMatch = ({ callee }: Call): boolean =>
    callee.kind === 'indirect' && matches(fn, sourceOf(fn, callee.value));
  if (!operationsOf(fn).some((operation) => operation.kind === 'call' && isMatch(operation))) return [];
  const facts = factsOf(cache, fn);
  return facts.byKind.call.filter(({ call }) => isMatch(call)).map((event) => ({ facts, event }));
}

function localVariableOf(value: Value): Variable | undefined {
  return value.kind === 'load' && value.place.kind === 'local' ? value.place.local.variable : undefined;
}

function isResultOf(fn: IrFunction, value: Value, { node }: Call): boolean {
  const variable = localVariableOf(value);
  const values = variable ? settingsOf(fn, variable).stores.map(({ store }) => store.value) : [value];
  return values.length === 1 && values[0]?.node === node;
}
