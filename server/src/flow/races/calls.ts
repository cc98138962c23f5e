/** Follows calls into the user's code, and starts threads. */
import { remember } from '../../base/memo';
import type { Call, IrFunction, Local } from '../../ir/ir';
import type { Func } from '../../types/entity';
import { lookupMember } from '../../types/members';
import { kindOf } from '../../types/shape';
import { isWaitingCall } from '../awaiting';
import { spawnedArgumentOf } from '../goroutines';
import { holdsReferences } from '../memory/references';
import { calledFunc } from '../summary/library';
import { evaluate } from './evaluate';
import { performBuiltin, performLibrary } from './library';
import { referentsOf, type Spot, type Target, targetsIn } from './memory';
import { newFrame, Point, stackOf, type Thread } from './program';
import type { Operands, Walker } from './walker';
import { groupOf, isCancel, performSync } from './sync-calls';

/** A call as it is performed, where the callee and the arguments may be others than those written. */
export interface Invocation {
  readonly call: Call;
  readonly args: readonly (readonly Spot[])[];
  readonly results: readonly Local[];
  /** Calls a func value with arguments that are not known. */
  callBack(func: readonly Spot[]): void;
}

/** So that a hover stays quick: about 300 lines below the goroutine, and 200 below the rest of its starter. */
const MAX_CHARACTERS = { inside: 8000, outside: 5000 };
const MAX_POINTS = { inside: 1200, outside: 800 };

export function evaluateCall(w: Walker, call: Call): void {
  const { callee } = call;
  const isNamed = callee.kind !== 'indirect';
  const operands = {
    func: isNamed ? [] : evaluate(w, callee.value),
    args: call.args.map((arg) => evaluate(w, arg)),
  };
  const spawned = call.mode === 'call' ? spawnedArgumentOf(call) : undefined;
  if (call.mode === 'call' && !spawned) return perform(w, call, operands);
  const later = spawned ? { func: operands.args[call.args.indexOf(spawned)] ?? [], args: [] } : operands;
  remember(w.operands, w.point.frame, () => new Map<Call, Operands>()).set(call, later);
  if (call.mode === 'defer') return;
  const thread = (w.point.started ??= newThread(w, call));
  thread.operands = [...later.func, ...later.args.flat()];
  if (!spawned) return;
  const group = groupOf(w, call, operands.args);
  w.point.gap = undefined;
  w.sync('add', group);
  const exit = thread.points[2];
  if (exit) exit.syncs = [{ kind: 'done', spots: group }];
}

export function performLater(w: Walker, call: Call): void {
  const operands = w.operands.get(w.point.frame)?.get(call);
  if (!operands) return;
  if (call.mode === 'call') callValue(w, invocationOf(w, call, [], []), operands.func);
  else perform(w, call, operands);
}

/** It has an entry, the call, and an exit. */
function newThread(w: Walker, call: Call): Thread {
  const { point: start } = w;
  const thread: Thread = { start, points: [], operands: [] };
  const entry = new Point(start.frame, thread, start.block, { kind: 'none' });
  const run = new Point(start.frame, thread, start.block, { kind: 'later', call });
  entry.next.push(run);
  run.next.push(new Point(start.frame, thread, start.block, { kind: 'none' }));
  w.points.push(run);
  w.threads.push(thread);
  return thread;
}

function perform(w: Walker, call: Call, { func, args }: Operands): void {
  const invocation = invocationOf(w, call, args, call.results);
  const named = calledFunc(call);
  if (call.callee.kind === 'builtin') performBuiltin(w, invocation, call.callee.name);
  else if (named) callFunc(w, invocation, named);
  else if (isCancel(call)) w.sync('signal', referentsOf(func));
  else if (!performSync(w, invocation, undefined)) callValue(w, invocation, func);
}

function invocationOf(
  w: Walker,
  call: Call,
  args: Invocation['args'],
  results: readonly Local[],
): Invocation {
  return { call, args, results, callBack: (func) => callValue(w, invocationOf(w, call, [], []), func) };
}

function callValue(w: Walker, invocation: Invocation, func: readonly Spot[]): void {
  const targets = targetsIn(func);
  for (const target of targets) {
    if (target.kind === 'closure') enter(w, invocation, target.fn, target.captured);
    else if (target.kind !== 'func') skip(w, invocation, func);
    else if (!target.spot) callFunc(w, invocation, target.func);
    else callFunc(w, { ...invocation, args: [[target.spot], ...invocation.args] }, target.func);
  }
  if (targets.length === 0) w.point.gap ??= gapOf(invocation, func);
}

function callFunc(w: Walker, invocation: Invocation, func: Func): void {
  if (func.abstract) return dispatch(w, invocation, func);
  const isOwn = func.home?.pkg.origin === 'workspace';
  if (isOwn) return enterFunc(w, invocation, func);
  if (!performSync(w, invocation, func) && !performLibrary(w, invocation, func)) {
    skip(w, invocation, [], func);
  }
}

function dispatch(w: Walker, invocation: Invocation, method: Func): void {
  const [receiver = [], ...rest] = invocation.args;
  const targets = targetsIn(receiver);
  for (const target of targets) {
    const found = target.kind === 'box' ? methodOf(w, target, method) : undefined;
    if (found && !found.func.abstract) {
      callFunc(w, { ...invocation, args: [found.receiver, ...rest] }, found.func);
    } else if (!performSync(w, invocation, method) && !performLibrary(w, invocation, method)) {
      skip(w, invocation, []);
    }
  }
  if (targets.length === 0) w.point.gap ??= gapOf(invocation, []);
}

/** With the receiver that Go finds for it, through embedded fields and pointers. */
function methodOf(
  w: Walker,
  { type, spot }: Extract<Target, { kind: 'box' }>,
  { name, home }: Func,
): { func: Func; receiver: readonly Spot[] } | undefined {
  const member = lookupMember(type, name, home?.pkg);
  if (member?.kind !== 'method') return undefined;
  let [spots, isPointer] = [[spot], kindOf(type) === 'pointer'];
  for (const { field } of member.path) {
    spots = (isPointer ? referentsOf(spots) : spots).map((whole) => whole.child(field.origin ?? field));
    isPointer = kindOf(field.type) === 'pointer';
  }
  const func = member.method;
  if (isPointer === (func.receiver?.type.kind === 'pointer')) return { func, receiver: spots };
  if (isPointer) {
    const copied = referentsOf(spots);
    w.access(copied, w.point.operation?.kind === 'call' ? w.point.operation.node : w.start.node);
    return { func, receiver: copied };
  }
  const address = w.region(spot, { kind: 'value' });
  for (const { ref } of spots) w.add(address, ref);
  return { func, receiver: [address] };
}

function enterFunc(w: Walker, invocation: Invocation, func: Func): void {
  const { home } = func;
  const side = sideOf(w);
  const size = home ? home.declaration.end - home.declaration.start : 0;
  const isPaid = w.followed.has(func);
  const fits = isPaid || w.characters[side] === 0 || w.characters[side] + size <= MAX_CHARACTERS[side];
  const isSound = fits && home && !home.declaration.hasErrors() && !home.pkg.hasVariantOf(func.name);
  const fn = isSound ? w.cache.irOf(func) : undefined;
  if (!fn) return skip(w, invocation, []);
  if (!isPaid) w.characters[side] += size;
  w.followed.add(func);
  enter(w, invocation, fn, []);
}

function sideOf(w: Walker): 'inside' | 'outside' {
  return w.isInside(w.point) ? 'inside' : 'outside';
}

function enter(w: Walker, invocation: Invocation, fn: IrFunction, captured: readonly Spot[]): void {
  const { point } = w;
  const { call, args, results } = invocation;
  let frame = point.callees.get(fn);
  if (!frame) {
    const side = sideOf(w);
    const isRecursive = stackOf(point).some((outer) => outer.frame.fn === fn);
    if (isRecursive || w.pointCounts[side] > MAX_POINTS[side]) return skip(w, invocation, captured);
    const isAsWritten = args.length === call.args.length && args.length === fn.params.length;
    frame = newFrame(fn, point.thread, point, isAsWritten ? call : undefined);
    point.callees.set(fn, frame);
    w.pointCounts[side] += frame.points.length;
    w.points.push(...frame.points);
    w.hasChanged = true;
  }
  for (const [index, local] of fn.captures.entries()) {
    const spot = captured[index];
    // The same literal from two calls of its function has two sets of variables, and only one is followed.
    if (spot && remember(frame.variables, local, () => spot) !== spot) return skip(w, invocation, captured);
  }
  for (const [index, param] of fn.params.entries()) {
    if (!holdsReferences(param.type)) continue;
    w.pass(param, frame, args[index] ?? [w.region(frame, { kind: 'result', isFresh: false })]);
  }
  for (const [index, result] of results.entries()) {
    const own = fn.results[index];
    if (own && holdsReferences(own.type)) w.copy([w.variable(result)], [w.variable(own, frame)]);
  }
}

/** A func literal that it is given may be called, so what that does is still looked at. */
function skip(w: Walker, invocation: Invocation, extra: readonly Spot[], func?: Func): void {
  const { call, args, results } = invocation;
  const gap = gapOf(invocation, [...extra, ...(w.point.gap?.given ?? [])]);
  const isStandard =
    func !== undefined && func.home?.pkg.origin === 'standard' && w.point.gap?.isStandard !== false;
  w.point.gap = { ...gap, isStandard };
  const isNew = (target: Target): boolean =>
    target.kind === 'ref' && target.spot.region.isOpen && !target.spot.region.isForeign;
  const isFresh =
    isStandard && gap.given.every((spot) => targetsIn([spot]).some(isNew) && targetsIn([spot]).every(isNew));
  for (const result of results.filter(({ type }) => holdsReferences(type))) {
    w.copy([w.variable(result)], [w.region(result, { kind: 'result', isFresh })]);
  }
  const literals = targetsIn(args.flat()).filter((target) => target.kind === 'closure');
  w.point.callsBack ||= literals.length > 0;
  for (const { fn, captured } of literals) enter(w, invocationOf(w, call, [], []), fn, captured);
}

function gapOf({ call, args }: Invocation, extra: readonly Spot[]): NonNullable<Point['gap']> {
  return {
    node: call.node,
    given: [...extra, ...args.flat()],
    isStandard: false,
    mayWait: isWaitingCall(call),
  };
}
