import type { IrFunction } from '../../ir/ir';
import { givesNilOnFailure } from '../../library/failures';
import { isReadOnly } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import { unreadIn } from '../../syntax/gaps';
import { textOf } from '../../syntax/walk';
import type { Func } from '../../types/entity';
import { Cell } from '../memory/cell';
import { runtimeName } from '../memory/type-name';
import { settled, Unknown, type Val, zeroOf } from '../memory/value';
import { tieToError } from '../ops/failures';
import { briefly } from './assumptions';
import { count, limit, MAX_DEPTH } from './budget';
import { type Call, type DeclaredTarget, FuncValue, type Model } from './callable';
import { hasInputs } from './entry-points';
import { type Frame, GoFrame, ModelFrame, nearestShown } from './frame';
import { handOut, isSymbolic } from './havoc';
import { isOffLimits } from './libraries';
import type { Machine } from './machine';
import { resolveMethod } from './methods';
import type { Instance } from './program';
import { nilFault, Stop, Undecided } from './signals';

/** How far a path goes into calls whose arguments are unknown. Beyond that, pictures stop being readable. */
const SYMBOLIC_DEPTH = 2;
const EXAMPLE_DEPTH = 6;
const SYMBOLIC_ASSUMPTIONS = 24;
const LAST_ASSUMPTION_TO_ENTER = 200;
/** A generic function that calls itself with ever larger types does not compile, but it can be typed. */
const WORK_PER_TYPE_CHARACTER = 20;

/** Starts a call in the running goroutine. Its results go to `call.resume`, now or later. */
export function invoke(machine: Machine, call: Call): void {
  const callee = settled(call.callee);
  if (callee === null) throw nilFault();
  if (!(callee instanceof FuncValue)) {
    skip(machine, call);
    return;
  }
  const { target } = callee;
  switch (target.kind) {
    case 'declared':
      invokeDeclared(machine, call, target);
      break;
    case 'closure':
      enterOrSkip(machine, call, target.instance, target.captures);
      break;
    case 'bound': {
      const sources = call.sources && [undefined, ...call.sources];
      invoke(machine, { ...call, callee: target.method, args: [target.receiver, ...call.args], sources });
      break;
    }
    case 'method': {
      const [receiver = null, ...rest] = call.args;
      const found = resolveMethod(machine, target.receiverShape, receiver, target.method);
      const sources = call.sources && [undefined, ...call.sources.slice(1)];
      if (found) invoke(machine, { ...call, callee: found.callee, args: [found.receiver, ...rest], sources });
      else skip(machine, call);
      break;
    }
    case 'model':
      if (!runModel(machine, call, target.model)) cannotEnter(machine, call);
      break;
    case 'control':
      target.transfer(call);
  }
}

/** Starts a goroutine that makes the call. */
export function spawn(machine: Machine, call: Omit<Call, 'resume'>): number {
  const { scheduler } = machine;
  const resume = (): void => scheduler.finish();
  return scheduler.spawn(() => invoke(machine, { ...call, resume })).id;
}

export function enter(machine: Machine, call: Call, instance: Instance, captures: readonly Cell[]): GoFrame {
  const goroutine = machine.scheduler.current;
  const { fn } = instance;
  const shown = !goroutine.quiet && machine.program.isOwn(fn.home.pkg);
  machine.record({
    kind: 'call',
    how: shown ? 'entered' : 'library',
    name: nameOf(call),
    node: call.site.node,
  });
  const frame = new GoFrame(machine, goroutine, goroutine.top, call, instance, shown, machine.nextSerial());
  if (frame.depth > MAX_DEPTH) {
    throw limit(`The trace stops here, ${count(MAX_DEPTH)} calls deep. This recursion may never end.`);
  }
  goroutine.top = frame;
  machine.leadIn?.enter(frame);
  const header = shown ? headerOf(fn) : undefined;
  if (header) machine.beginStep('entry', frame, header);
  bindLocals(frame, captures);
  if (fn.blocks[0]) frame.jump(fn.blocks[0]);
  return frame;
}

/** Hands a frame's results to its caller. */
export function returnFrom(machine: Machine, frame: Frame, results: readonly Val[]): void {
  machine.scheduler.current.top = frame.parent;
  if (frame instanceof GoFrame && frame.shown) {
    if (machine.leadIn?.leave(frame)) throw new Stop('returned', undefined);
    machine.resumeStep();
    if (frame.shownCaller) machine.recordAlways({ kind: 'returned', from: frame, results });
  }
  frame.call.resume(results);
}

/** Stands in for a call that is not entered: what it could have written, and its results, are unknown. */
export function skip(machine: Machine, call: Call, alsoHeld: readonly Val[] = []): void {
  const name = nameOf(call, nearestShown(machine.scheduler.current.top));
  const target = call.callee instanceof FuncValue ? call.callee.target : undefined;
  const func = target?.kind === 'declared' ? target.func : undefined;
  const brokenLine = syntaxErrorIn(machine, func);
  if (brokenLine !== undefined) {
    machine.distrust(
      { code: name },
      ` has a syntax error on line ${brokenLine}, so what it does is unknown.`,
    );
  } else if (isAnswered(machine, call, name, true)) {
    return;
  } else {
    machine.distrustEvidently({ code: name }, ' was not entered.');
  }
  const exposed = [call.callee, ...call.args, ...alsoHeld];
  if (func?.home && machine.program.isOwn(func.home.pkg)) exposed.push(...machine.globals.writtenIn(func));
  const forgot = !(func && isReadOnly(func)) && handOut(machine, call, name, func, exposed);
  machine.record({ kind: 'call', how: 'skipped', name, node: call.site.node, forgot });
  const results = call.site.resultShapes.map((shape) => new Unknown(shape, `from ${name}`));
  const caller = machine.scheduler.current.top;
  if (func && givesNilOnFailure(func) && caller instanceof GoFrame && caller.shown && call.site.node) {
    tieToError(caller, call.site.node, results);
  }
  call.resume(results);
}

/** Returns whether an example has invented the call's results. */
function isAnswered(machine: Machine, call: Call, name: string, isGivenUp: boolean): boolean {
  const results = machine.example?.answer(call, name, isGivenUp);
  if (!results) return false;
  machine.record({ kind: 'call', how: 'library', name, node: call.site.node, isInvented: true });
  call.resume(results);
  return true;
}

/** `caller` lets a callee that has no name go by the words of the call. */
export function nameOf({ callee, site }: Pick<Call, 'callee' | 'site'>, caller?: GoFrame): string {
  const isNamed = callee instanceof FuncValue && callee.target.kind !== 'method';
  if (!isNamed && caller && caller === caller.goroutine.top && site.node?.kind === 'CallExpr') {
    return briefly(textOf(caller.instance.fn.home.declaration.file, site.node.callee));
  }
  return callee instanceof FuncValue ? callee.name : 'a function';
}

function headerOf(fn: IrFunction): Node | undefined {
  const declared = fn.home.declaration.node();
  return fn.literal?.type ?? (fn.func ? declared : (fn.blocks[0]?.instructions[0]?.node ?? declared));
}

function bindLocals(frame: GoFrame, captures: readonly Cell[]): void {
  const { machine, instance, call } = frame;
  const { fn } = instance;
  fn.params.forEach((param, index) => {
    const { shape, site } = instance.slotOf(param);
    const arg = call.args[index];
    const cell = machine.allocate(shape, site, arg === undefined ? machine.unknown(shape) : arg);
    const source = call.sources?.[index];
    if (source) cell.origin.copyOf = source;
    frame.bind(param.id, cell);
  });
  for (const result of fn.results) {
    const { shape, site } = instance.slotOf(result);
    frame.bind(result.id, machine.allocate(shape, site, zeroOf(shape)));
  }
  captures.forEach((cell, index) => frame.bind(fn.captures[index]?.id ?? 0, cell));
}

function invokeDeclared(machine: Machine, call: Call, target: DeclaredTarget): void {
  if (machine.example && isAnswered(machine, call, nameOf(call), false)) return;
  if (target.model && runModel(machine, call, target.model, target.typeArgs)) return;
  if (target.instance === undefined) {
    for (const type of target.typeArgs) {
      machine.budget.spend(WORK_PER_TYPE_CHARACTER * runtimeName(type).length);
    }
  }
  const isBarred = target.instance === undefined && isOffLimits(machine.program, target.func);
  const instance = isBarred ? null : machine.program.bodyOf(target);
  if (instance) enterOrSkip(machine, call, instance, []);
  else cannotEnter(machine, call);
}

/** Library code that calls what cannot be followed is given up as a whole. */
function cannotEnter(machine: Machine, call: Call): void {
  const { top } = machine.scheduler.current;
  if (top instanceof GoFrame && !machine.program.isOwn(top.instance.fn.home.pkg)) {
    throw new Undecided('a call');
  }
  skip(machine, call);
}

function enterOrSkip(machine: Machine, call: Call, instance: Instance, captures: readonly Cell[]): void {
  const isTooFar = machine.assumptions.made.length > 0 && leadsTooFar(machine, call, instance);
  if (isTooFar || isBrokenCallee(machine, instance)) skip(machine, call);
  else enter(machine, call, instance, captures);
}

/** What is left of such a function could give a wrong result. The one that is traced is shown as far as it goes. */
function isBrokenCallee(machine: Machine, { fn }: Instance): boolean {
  if (syntaxErrorIn(machine, fn.func) === undefined) return false;
  const { program, leadIn } = machine;
  return fn !== program.subject && fn !== program.root && !leadIn?.isOnRoute(fn);
}

/** The line of the first, in a function of the user's. */
function syntaxErrorIn({ program }: Machine, func: Func | undefined): number | undefined {
  if (!func?.home || !program.isOwn(func.home.pkg)) return undefined;
  const { declaration } = func.home;
  const gap = declaration.isTooLong() || declaration.isTooDeep() ? undefined : unreadIn(declaration)[0];
  return gap && declaration.file.lines.lineOf(gap.span.start);
}

function leadsTooFar(machine: Machine, call: Call, { fn }: Instance): boolean {
  const caller = nearestShown(machine.scheduler.current.top);
  if (!caller || !machine.program.isOwn(fn.home.pkg) || machine.leadIn?.isOnRoute(fn)) return false;
  const assumed = machine.assumptions.made.length;
  if (assumed > LAST_ASSUMPTION_TO_ENTER) return true;
  const isLocal = fn.parent === caller.instance.fn;
  const deepest = machine.example ? EXAMPLE_DEPTH : SYMBOLIC_DEPTH;
  const hasRoom = caller.shownDepth < deepest && assumed < SYMBOLIC_ASSUMPTIONS;
  if (isLocal || hasRoom) return false;
  const hasUnknownInput = hasInputs(machine.program.root);
  return (hasUnknownInput && caller.shownDepth > 0) || call.args.some(isSymbolic);
}

/** Returns whether the model took the call. */
function runModel(
  machine: Machine,
  call: Call,
  model: Model,
  typeArgs?: DeclaredTarget['typeArgs'],
): boolean {
  const goroutine = machine.scheduler.current;
  let outcome: ReturnType<Model>;
  const receiver = call.args[0] instanceof Cell ? call.args[0] : undefined;
  machine.record({ kind: 'call', how: 'library', name: nameOf(call), node: call.site.node, receiver });
  try {
    outcome = model(machine, call.args, call.site, typeArgs);
  } catch (signal) {
    if (!(signal instanceof Undecided)) throw signal;
    cannotEnter(machine, call);
    return true;
  }
  if (!outcome) return false;
  if ('next' in outcome) goroutine.top = new ModelFrame(goroutine.top, call, outcome);
  else call.resume(outcome);
  return true;
}
