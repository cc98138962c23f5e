/** The ways in which a call can end on one path: by the callee's own paths, or else by its summary. */
import { literalHeldBy } from '../../ir/held-literal';
import type { Call, IrFunction } from '../../ir/ir';
import { unpackedArguments } from '../../ir/visit';
import { behaviourOf, mayStopByName, packageFactsOf } from '../../library/lookup';
import type { Span } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import { categoryOf } from '../../types/basics';
import { kindOf } from '../../types/shape';
import type { Func } from '../../types/entity';
import { errorType } from '../../types/universe';
import type { FactCache } from '../cache';
import type { Operation } from '../events';
import { quickSummaryOf, summaryOf } from '../facts';
import { calledFunc } from '../summary/library';
import { DEREF, type Shape, type Summary } from '../summary/summary';
import { evaluate, zeroOf } from './evaluate';
import { explore, type Outcome } from './explore';
import { type PathState, targetOf } from './state';
import { NIL, opaque, type Term } from './term';

const MAX_DEPTH = 4;
const MAX_OUTCOMES = 8;
const CALLEE_BREADTH = 4;
/** In blocks. Tests and checks are seldom larger. */
const SMALL_CALLEE = 8;
/** Past this many operations in callees, one call of the function that is searched follows no further calls. */
const OPERATIONS_PER_CALL = 600;

/** One call of the function that is searched, and those below it that are being followed. */
export interface Descent {
  readonly cache: FactCache;
  /** It cannot wait for the full summaries of callees. */
  readonly isQuick: boolean;
  readonly callers: readonly IrFunction[];
  /** The search asks which pointers are nil. */
  readonly wantsNil: boolean;
  readonly cost: { operations: number };
}

/** `wanted` are places in the callee. Bit `i` of an outcome's `shown` says that it has passed `wanted[i]`. */
export function outcomesOf(
  descent: Descent,
  state: PathState,
  call: Call,
  wanted: readonly Span[],
): Outcome[] {
  const args = call.args.map((arg) => evaluate(state, arg));
  state.emptyMaps = [];
  if (call.mode !== 'call') return [{ state, shown: 0 }];
  const func = calledFunc(call);
  const summary = func && summaryOfCallee(descent, func);
  if (summary?.returns === false || (func && !behaviourOf(func) && mayStopByName(func))) return [];
  const callee = summary && calleeToFollow(descent, call);
  if (callee && (wanted.length > 0 || isWorthFollowing(descent, state, callee, summary, args))) {
    return follow({ ...descent, callers: [...descent.callers, callee] }, state, call, args, wanted);
  }
  const literal = literalToFollow(descent, call);
  if (literal) {
    copyCaptures(state, descent.callers.at(-1) as IrFunction, literal);
    state.forgetVolatile();
    return follow({ ...descent, callers: [...descent.callers, literal] }, state, call, args, []);
  }
  return skip(state, call, args, summary) ? [{ state, shown: 0 }] : [];
}

function summaryOfCallee({ cache, callers, isQuick }: Descent, func: Func): Summary | undefined {
  if (isQuick) return quickSummaryOf(cache, callers.length, func);
  return summaryOf(cache, callers.at(-1) as IrFunction, func);
}

function calleeToFollow({ cache, callers, cost }: Descent, call: Call): IrFunction | undefined {
  const func = calledFunc(call);
  if (!func?.home || behaviourOf(func) || packageFactsOf(func.home.pkg).opaque) return undefined;
  const callee =
    callers.length <= MAX_DEPTH && cost.operations < OPERATIONS_PER_CALL ? cache.irOf(func) : undefined;
  return callee?.params.length === call.args.length && !callers.includes(callee) ? callee : undefined;
}

/** A func literal has no summary here, so it is followed whenever it may answer with a nil pointer. */
function literalToFollow(
  { callers, cost, wantsNil }: Descent,
  { callee, results }: Call,
): IrFunction | undefined {
  const isAsked = wantsNil && callers.length <= MAX_DEPTH && cost.operations < OPERATIONS_PER_CALL;
  if (!isAsked || callee.kind !== 'indirect' || !results.some(({ type }) => kindOf(type) === 'pointer')) {
    return undefined;
  }
  const literal = literalHeldBy(callers.at(-1) as IrFunction, callee.value);
  return literal && !callers.includes(literal) ? literal : undefined;
}

/** What the literal sets is volatile to its caller, and so need not be copied back. */
function copyCaptures(state: PathState, caller: IrFunction, literal: IrFunction): void {
  for (const capture of literal.captures) {
    const local = caller.locals.find(({ variable }) => variable === capture.variable);

    state.declare(capture, local ? state.valueOf(local) : opaque());
  }
}

/** Its outcomes can tell more than its summary: it tests something, checks its arguments, or may return nil. */
function isWorthFollowing(
  { wantsNil }: Descent,
  state: PathState,
  callee: IrFunction,
  summary: Summary,
  args: readonly Term[],
): boolean {
  const { assumptions } = state;
  const isSmall = callee.blocks.length <= SMALL_CALLEE;
  const hasStatus = callee.results.some(({ type }) => categoryOf(type) === 'bool' || type === errorType);
  if (hasStatus && isSmall) return true;
  const inputs = callee.params.map(({ type }, index) => ({ type, term: args[index] ?? opaque() }));
  const isHandedFault = inputs.some(({ type, term }) =>
    type === errorType ? assumptions.isNil(term) === false : isSmall && assumptions.truthOf(term) === false,
  );
  if (isHandedFault || !wantsNil) return isHandedFault;
  const mayGiveNil = callee.results.some(
    ({ type }, index) => kindOf(type) === 'pointer' && isNilTelling(summary.results[index]),
  );
  const isHandedNil = inputs.some(({ type, term }) =>
    term.kind === 'boxed' ? term.inner === NIL : term === NIL && kindOf(type) === 'pointer',
  );
  const isGetter = isSmall && callee.results.length === 1;
  return mayGiveNil || isHandedNil || isGetter;
}

/** Some code of the callee's makes the result nil, or the summary knows of nothing else that it could be. */
function isNilTelling(shape: Shape | undefined): boolean {
  if (!shape?.nil) return false;
  return shape.nil === 'known' || (!shape.unknown && !shape.made && shape.sources.length === 0);
}

function follow(
  descent: Descent,
  start: PathState,
  call: Call,
  args: readonly Term[],
  wanted: readonly Span[],
): Outcome[] {
  const callee = descent.callers.at(-1) as IrFunction;
  for (const [index, param] of callee.params.entries()) start.declare(param, args[index] ?? opaque());
  for (const result of callee.results) start.declare(result, zeroOf(start, result.type));
  assumeGiven(start, callee, args);
  const outcomes = new Map<string, Outcome>();
  const pass = (operation: Operation, _: unknown, shown: number): number =>
    wanted.reduce((bits, place, index) => (runs(operation, place) ? bits | (1 << index) : bits), shown);
  explore(callee, start, 0, {
    breadth: CALLEE_BREADTH,
    isDoneAt(operation, state, progress) {
      descent.cost.operations++;
      if (operation.kind !== 'return') return false;
      const shown = pass(operation, undefined, progress);
      const results = leave(state, callee, call);
      const key = `${shown} ${[...results, ...args].map((term) => state.assumptions.describe(term)).join()}`;
      if (!outcomes.has(key)) outcomes.set(key, { state, shown });
      return outcomes.size >= MAX_OUTCOMES;
    },
    pass,
    call: (state, inner) => outcomesOf(descent, state, inner, []),
    distanceFrom: (block) => -block.id,
  });
  return [...outcomes.values()];
}

/**
 * That a callee copes with nil does not show that it is given one. An error that a call gave is another matter, as
 * nil is its usual value. Other interfaces matter only where the callee may answer with a nil pointer.
 */
function assumeGiven({ assumptions }: PathState, callee: IrFunction, args: readonly Term[]): void {
  const givesPointer = callee.results.some(({ type }) => kindOf(type) === 'pointer');
  for (const [index, { type }] of callee.params.entries()) {
    const arg = args[index];
    if (!arg || (type === errorType && arg.kind === 'opaque' && arg.isResult)) continue;
    if (kindOf(type) === 'pointer' || (givesPointer && kindOf(type) === 'interface')) {
      assumptions.assumeSet(arg);
    }
  }
}

function runs(operation: Operation, place: Span): boolean {
  const node = 'node' in operation && operation.kind !== 'next' ? operation.node : undefined;
  if (!node || node.kind === 'Block' || node.kind === 'RangeStmt') return false;
  return contains(node, place);
}

function leave(state: PathState, callee: IrFunction, call: Call): Term[] {
  // A deferred closure may set the results.
  if (callee.results.some(({ addressed }) => addressed)) state.forgetVolatile();
  const results = callee.results.map((result) => state.valueOf(result));
  for (const [index, temporary] of call.results.entries()) {
    const result = results[index] ?? opaque();
    state.declare(temporary, result);
    // Beside a written nil, an error of which nothing is known is taken for a failure: `return nil, ErrGone`.
    if (temporary.type === errorType && results.includes(NIL)) state.assumptions.assumeSet(result);
  }
  return results;
}

/** Gives false if the call may not return: it is there only to judge an error or a nil, as an assertion is. */
function skip(state: PathState, call: Call, args: readonly Term[], summary: Summary | undefined): boolean {
  const isKnown = call.callee.kind === 'builtin' || behaviourOf(calledFunc(call)) !== undefined;
  const hasFailure = !isKnown && isHandedFailure(state, call);
  if (hasFailure && !call.results.some(({ type }) => kindOf(type) !== 'basic')) return false;
  if (call.callee.kind !== 'builtin') forgetChanged(state, args, summary);
  else if (args[0]) state.store(targetOf(args[0]), opaque());
  for (const [index, temporary] of call.results.entries()) {
    const result: Term = { kind: 'opaque', isResult: true };
    state.declare(temporary, result);
    const shape = summary?.results[index];
    if (shape?.set && ['pointer', 'interface', 'map', 'func'].includes(kindOf(temporary.type))) {
      state.assumptions.assumeSet(result);
    }
    if (hasFailure) state.failures = [...state.failures, result];
  }
  return true;
}

function isHandedFailure(state: PathState, call: Call): boolean {
  return unpackedArguments(call).some((arg) => {
    const term = arg.kind === 'load' || arg.kind === 'box' ? evaluate(state, arg) : undefined;
    if (!term) return false;
    if (term.kind === 'boxed') return term.inner === NIL && kindOf(term.site.operand.type) === 'pointer';
    return (
      state.failures.includes(term) || (arg.type === errorType && state.assumptions.isNil(term) === false)
    );
  });
}

/** What the callee may set directly through its pointers. Whatever else it may change is taken to stay, as it may. */
function forgetChanged(state: PathState, args: readonly Term[], summary: Summary | undefined): void {
  const forget = (input: number, fields: readonly number[]): void => {
    const arg = args[input];
    const pointer = arg?.kind === 'boxed' ? arg.inner : arg;
    const target = pointer && pointer.kind !== 'constant' && targetOf(pointer);
    if (target) state.store({ root: target.root, fields: [...target.fields, ...fields] }, opaque());
  };
  if (summary?.isImpure ?? true) state.forgetVolatile();
  if (!summary) for (const input of args.keys()) forget(input, []);
  for (const { kind, path } of summary?.effects ?? []) {
    if (kind !== 'write' && kind !== 'keep') continue;
    const [first, field] = path.steps;
    const isInField = first === DEREF && field !== undefined && field >= 0;
    if (kind === 'write' || !isInField) forget(path.input, isInField ? [field] : []);
  }
}
