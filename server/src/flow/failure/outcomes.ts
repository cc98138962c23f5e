/** What a callee gives beside an error, or beside an `ok` that is false. */
import type { Call, IrFunction } from '../../ir/ir';
import { operandsOf } from '../../ir/visit';
import { givesNilOnFailure } from '../../library/failures';
import { behaviourOf } from '../../library/lookup';
import { categoryOf } from '../../types/basics';
import { errorType } from '../../types/universe';
import { withinBudget } from '../budget';
import type { FactCache } from '../cache';
import { dispatchOf } from '../dispatch';
import type { Facts } from '../interpret/analyse';
import { evaluate, zeroOf } from '../path/evaluate';
import { explore, type Outcome } from '../path/explore';
import { PathState } from '../path/state';
import { NIL, opaque, type Term } from '../path/term';
import { calledFunc } from '../summary/library';
import { bodyCalledBy, mayStop } from './callees';

/** `nil`: some failure gives nil, and none is seen to give anything else. `value`: one may give something to use. */
export type OnFailure = 'nil' | 'value' | 'unknown';

const MAX_DEPTH = 4;
const MAX_METHODS = 8;
const BREADTH = 6;

/** A result of a call inside the callee, and the status that came with it. */
interface Forwarded {
  readonly call: Call;
  readonly position: number;
  readonly status: Term;
}

/** For the result at the position. The last result is the status. */
export function resultOnFailure(cache: FactCache, facts: Facts, call: Call, position: number): OnFailure {
  const methods = dispatchOf(cache, facts, call)?.methods;
  if (!methods) return verdictOnCall(cache, facts.fn, call, position, 0);
  if (methods.length > MAX_METHODS) return 'unknown';
  return combined(methods.map((method) => verdictOnBody(cache, cache.irOf(method), position, 0)));
}

function verdictOnCall(
  cache: FactCache,
  caller: IrFunction,
  call: Call,
  position: number,
  depth: number,
): OnFailure {
  const func = calledFunc(call);
  if (func && givesNilOnFailure(func)) return 'nil';
  const body = depth < MAX_DEPTH ? bodyCalledBy(cache, caller, call) : undefined;
  return verdictOnBody(cache, body, position, depth);
}

function combined(verdicts: readonly OnFailure[]): OnFailure {
  if (verdicts.includes('value')) return 'value';
  return verdicts.includes('nil') ? 'nil' : 'unknown';
}

function verdictOnBody(
  cache: FactCache,
  body: IrFunction | undefined,
  position: number,
  depth: number,
): OnFailure {
  return (body && withinBudget(body, () => readReturns(cache, body, position, depth))) ?? 'unknown';
}

function readReturns(cache: FactCache, fn: IrFunction, position: number, depth: number): OnFailure {
  const [result, status] = [fn.results[position], fn.results.at(-1)];
  if (!result || !status) return 'unknown';
  const start = new PathState();
  for (const local of fn.results) start.declare(local, zeroOf(start, local.type));
  const forwarded = new Map<Term, Forwarded>();
  const innerVerdicts = new Map<Call, OnFailure>();
  const verdicts = new Set<OnFailure>();

  function verdictAtReturn(state: PathState, value: Term, outcome: Term): OnFailure {
    const { assumptions } = state;
    const succeeds = (term: Term): boolean | undefined =>
      categoryOf(status?.type ?? errorType) === 'bool' ? assumptions.truthOf(term) : assumptions.isNil(term);
    if (succeeds(outcome)) return 'unknown';
    if (value === NIL || assumptions.isNil(value)) return 'nil';
    const inner = forwarded.get(value.kind === 'boxed' ? value.inner : value);
    if (!inner || (inner.status !== outcome && succeeds(inner.status) !== false)) return 'value';
    // A nil pointer inside an interface is `typed-nil`'s to report.
    if (value.kind === 'boxed') return 'unknown';
    const verdict =
      innerVerdicts.get(inner.call) ?? verdictOnCall(cache, fn, inner.call, inner.position, depth + 1);
    innerVerdicts.set(inner.call, verdict);
    return verdict;
  }

  function pass(state: PathState, call: Call): Outcome[] {
    const args = operandsOf(call).map((operand) => evaluate(state, operand));
    if (mayStop(cache, fn, call, false, Infinity)) return [];
    // A decoder may fill the variable that is returned.
    for (const arg of args) {
      const pointer = arg.kind === 'boxed' ? arg.inner : arg;
      if (pointer.kind === 'made') state.values.set(pointer, opaque());
    }
    const terms = call.results.map(() => opaque());
    for (const [index, temporary] of call.results.entries()) {
      const term = terms[index] as Term;
      state.declare(temporary, term);
      if (index < terms.length - 1) {
        forwarded.set(term, { call, position: index, status: terms.at(-1) as Term });
      }
    }
    if (terms[0] && behaviourOf(calledFunc(call))?.set) state.assumptions.assumeSet(terms[0]);
    return [{ state, shown: 0 }];
  }

  explore(fn, start, 0, {
    breadth: BREADTH,
    isDoneAt(operation, state) {
      if (operation.kind !== 'return') return false;
      // A deferred closure may replace the result.
      const isVolatile = state.volatile.some((pointer) => pointer === state.addressOf(result).root);
      verdicts.add(
        isVolatile ? 'value' : verdictAtReturn(state, state.valueOf(result), state.valueOf(status)),
      );
      return verdicts.has('value');
    },
    pass: () => 0,
    call: pass,
    distanceFrom: (block) => block.id,
  });
  return combined([...verdicts]);
}
