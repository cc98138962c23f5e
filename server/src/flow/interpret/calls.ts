import type { BuiltinCallee, Call, Closure, Local } from '../../ir/ir';
import { unpackedArguments } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { errorType } from '../../types/universe';
import type { Cause, Use } from '../events';
import { MAYBE_NIL } from '../memory/atom';
import { ELEMENT } from '../memory/cell';
import { type Contents, join, NOTHING, only, targetsOf } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import { formatsItself, forwardedMethod } from '../summary/forwarding';
import { calledFunc } from '../summary/library';
import { type Summary, UNKNOWN_SHAPE } from '../summary/summary';
import { applySummary, closureInputs, invoke } from './effects';
import { evaluate } from './evaluate';
import { expose, keep } from './keep';
import type { Machine } from './machine';
import { accessElements } from './places';
import { applyReplacements, replacementsBy } from './replace';
import { instantiate } from './results';

export function executeCall(m: Machine, call: Call): void {
  const { callee, node } = call;
  const func = callee.kind === 'indirect' ? evaluate(m, callee.value, 'inspect') : NOTHING;
  const args = call.args.map((arg, index) => evaluate(m, arg, useOfArgument(call, index)));
  if (call.mode === 'call') {
    perform(m, call, func, args, 'now');
    return;
  }
  const operands = [func, ...args].reduce((all, operand) => join(m.space, all, operand));
  const values = callee.kind === 'indirect' ? [callee.value, ...call.args] : call.args;
  if (call.mode === 'go') {
    m.markImpure();
    keep(m, operands, { sink: 'goroutine', node, values });
    perform(m, call, func, args, 'goroutine');
  } else {
    keep(m, operands, { sink: 'defer', node, values });
    m.deferredOperands.set(call, [func, ...args]);
    if (!m.state.deferred.includes(call)) m.state.deferred = [...m.state.deferred, call];
  }
}

export function runDeferred(m: Machine): void {
  for (const call of m.state.deferred.toReversed()) {
    const [func = NOTHING, ...args] = m.deferredOperands.get(call) ?? [];
    perform(m, call, func, args, 'deferred');
  }
}

export function setTemporary(m: Machine, local: Local, contents: Contents): void {
  if (holdsReferences(local.type)) m.create(m.space.variable(local), contents);
}

/** Gives a temporary a value of which nothing is known but where it came from. */
export function setUnknown(m: Machine, local: Local): void {
  if (holdsReferences(local.type)) m.create(m.space.variable(local), only(m.result(local)));
}

function useOfArgument({ callee }: Call, index: number): Use {
  if (callee.kind !== 'builtin' || callee.name === 'panic') return 'copy';
  const isWritten = index === 0 && ['copy', 'delete', 'clear'].includes(callee.name);
  return isWritten ? 'locate' : 'inspect';
}

function perform(
  m: Machine,
  call: Call,
  func: Contents,
  args: readonly Contents[],
  timing: Cause['timing'],
): void {
  if (call.callee.kind === 'builtin') {
    performBuiltin(m, call, call.callee, args);
    return;
  }
  const closure = soleClosure(func);
  const declared = calledFunc(call);
  const summary = closure
    ? m.callees.summaryOfClosure(closure.fn)
    : declared && m.callees.summaryOf(declared);
  m.causedBy({ call, closure: closure?.fn, timing }, () => {
    m.events.push({ kind: 'call', at: m.at, node: call.node, index: 0, call, args, summary });
    if (!summary) performUnknown(m, call, func, args);
    else performKnown(m, call, summary, closure ? closureInputs(m, closure, args) : args);
  });
  if (summary && !summary.returns && timing === 'now') m.ended = true;
}

function soleClosure({ atoms }: Contents): Closure | undefined {
  const [atom, other] = atoms.filter((candidate) => candidate.kind !== 'nil');
  return atom?.kind === 'closure' && !other ? atom.site : undefined;
}

function performKnown(m: Machine, call: Call, summary: Summary, inputs: readonly Contents[]): void {
  const updates = m.at.cause?.timing === 'now' ? replacementsBy(m, call, summary, inputs) : [];
  applySummary(m, summary, inputs, call.node);
  callMethodsOfArguments(m, call, inputs);
  // Only now, since a result that the callee took from a field may be what it had just put there.
  for (const [index, result] of call.results.entries()) {
    if (!holdsReferences(result.type)) continue;
    setTemporary(m, result, instantiate(m, call, result, inputs, summary.results[index] ?? UNKNOWN_SHAPE));
  }
  // And these last, since a result may as well be what the field held before.
  applyReplacements(m, updates);
}

function callMethodsOfArguments(m: Machine, call: Call, args: readonly Contents[]): void {
  const behaviour = behaviourOf(calledFunc(call));
  if (behaviour?.forwards !== undefined) {
    const method = forwardedMethod(call);
    const summary = method && m.callees.summaryOf(method);
    if (summary) applySummary(m, summary, args, call.node);
    else for (const arg of args) expose(m, arg, call.node);
  }
  if (!behaviour?.formats) return;
  for (const arg of unpackedArguments(call)) {
    const contents = m.contents.get(arg) ?? NOTHING;
    const isWrapped = behaviour.wraps && arg.type === errorType;
    if (isWrapped || contents.atoms.some((atom) => atom.kind === 'mark' && formatsItself(atom.site))) {
      expose(m, contents, call.node, [arg]);
      m.havocShared();
    }
  }
}

function performUnknown(m: Machine, call: Call, func: Contents, args: readonly Contents[]): void {
  if (func !== NOTHING) invoke(m, func, call.node, call);
  for (const [index, arg] of call.args.entries()) expose(m, args[index] ?? NOTHING, call.node, [arg]);
  m.markImpure();
  m.havocShared();
  if (call.mode === 'call') m.events.push({ kind: 'join', at: m.at, node: call.node, index: 0 });
  for (const result of call.results) setUnknown(m, result);
}

function performBuiltin(m: Machine, call: Call, { name }: BuiltinCallee, args: readonly Contents[]): void {
  const [first = NOTHING, second = NOTHING] = args;
  const [target, source] = call.args;
  for (const result of call.results) setUnknown(m, result);
  if (name === 'copy' && target && source) {
    const elements = accessElements(m, second, source, 'read');
    accessElements(m, first, target, 'set');
    storeElements(m, call, first, elements);
  } else if ((name === 'delete' || name === 'clear') && target) {
    accessElements(m, first, target, name === 'clear' ? 'clear' : 'update');
    if (m.readAny(targetsOf(m.space, first)) !== NOTHING) storeElements(m, call, first, only(MAYBE_NIL));
  } else {
    m.markImpure();
    if (name === 'panic') expose(m, first, call.node, call.args);
  }
}

function storeElements(m: Machine, call: Call, container: Contents, elements: Contents): void {
  if (elements === NOTHING) return;
  const cells = targetsOf(m.space, container).map((array) => array.child(ELEMENT));
  for (const cell of cells) m.weakUpdate(cell, elements);
  keep(m, elements, { sink: 'store', node: call.node, cells, collects: true });
}
