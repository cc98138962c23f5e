import type { Steps } from '../base/steps';
import type { IrFunction } from '../ir/ir';
import type { Sentence } from '../protocol/snapshot';
import { Inputs } from './arguments';
import type { Example } from './example/inventor';
import { MAX_STEPS } from './machine/budget';
import { FuncValue, NO_SITE, PAUSE, type Task } from './machine/callable';
import { enter } from './machine/calls';
import { entryPointOf } from './machine/entry-points';
import { ModelFrame } from './machine/frame';
import { Globals } from './machine/globals';
import { Crash, runAll } from './machine/interpreter';
import { Machine, type Plan } from './machine/machine';
import type { Program } from './machine/program';
import { Panic, Stop } from './machine/signals';
import { Unknown, type Val } from './memory/value';
import { newTest, runTest } from './models/testing';
import type { ParamChoice, Trace, TraceOptions } from './trace';
import { panicText } from './view/values';

/** One finished run. */
export interface Run extends Ending {
  readonly machine: Machine;
  readonly inputs: Inputs;
  readonly params: readonly ParamChoice[];
}

interface Ending {
  readonly end: Trace['end'];
  readonly reason: Sentence | undefined;
  readonly crashedOnNil?: boolean;
}

export const USUAL_PLAN: Plan = { flipped: new Set(), detours: new Set(), variant: 0, mostSteps: MAX_STEPS };

export function* execute(
  program: Program,
  given: TraceOptions['values'],
  plan: Plan,
  example?: Example,
): Steps<Run> {
  program.useWatch(plan.watch);
  const machine = new Machine(program, plan, (owner) => new Globals(owner));
  const { root } = program;
  const inputs = new Inputs(machine, given, example);
  const { instance, args: values, captures } = inputs;
  const callee = new FuncValue(root.name, { kind: 'closure', instance, captures });
  const call = { callee, args: values, site: NO_SITE, resume: () => undefined };
  const { main } = machine.scheduler;
  main.driver = main.top = new ModelFrame(undefined, call, drive(machine, callee, values));
  const ending = yield* runToEnd(machine);
  if (machine.steps.length === 0 && !machine.leadIn) {
    // It ended while its packages were initialised, and a trace has at least its entry.
    machine.scheduler.current = main;
    main.top = undefined;
    main.quiet = false;
    enter(machine, call, instance, captures);
  }
  if (machine.isLeadingIn) machine.output = '';
  const params = inputs.finish();
  return { machine, inputs, params: runsAsTest(root, values) ? [] : params, ...ending };
}

/** What the user could give values to, without a run. */
export function paramsOf(program: Program): ParamChoice[] {
  return new Inputs(new Machine(program, USUAL_PLAN, (owner) => new Globals(owner))).finish();
}

function* runToEnd(machine: Machine): Steps<Ending> {
  try {
    return yield* runAll(machine);
  } catch (signal) {
    if (signal instanceof Stop) return { end: signal.end, reason: signal.reason };
    if (signal instanceof RangeError && signal.message.includes('call stack')) {
      return { end: 'limit', reason: ['The trace stops here: a value or a type is nested too deeply.'] };
    }
    if (!(signal instanceof Crash)) throw signal;
    const code = panicText(machine, signal.panic.value);
    const crash = entryPointOf(machine.program.subject) ? 'the program crashes' : 'it goes on to the caller';
    const reason = [`Nothing recovers from the panic, so ${crash}: `, { code }, '.'];
    return { end: 'panicked', reason, crashedOnNil: /nil (pointer dereference|map)$/.test(code) };
  }
}

function* drive(machine: Machine, callee: FuncValue, args: readonly Val[]): Task {
  const { root } = machine.program;
  const entryPoint = entryPointOf(root);
  if (entryPoint === 'main') yield* machine.globals.startUp.beforeMain();
  else if (entryPoint) {
    machine.setUp = machine.globals.startUp.beforeTest();
    yield PAUSE;
  }
  if (runsAsTest(root, args)) throw new Stop('returned', yield* runAsTest(machine, callee));
  try {
    yield { callee, args };
  } catch (signal) {
    const isGoroutineEnding = entryPoint !== 'main' && signal instanceof Panic && signal.exits;
    if (!isGoroutineEnding) throw signal;
  }
  throw new Stop('returned', undefined);
}

/** Unless the user has given it a `t` of their own. */
function runsAsTest(root: IrFunction, [t]: readonly Val[]): boolean {
  return entryPointOf(root) === 'test' && t instanceof Unknown;
}

/** Gives the verdict, unless the test passes. */
function* runAsTest(machine: Machine, callee: FuncValue): Task<Sentence | undefined> {
  const { name, params } = machine.program.root;
  const shape = params[0] ? machine.shapes.of(params[0].type).element : machine.shapes.opaque;
  const test = newTest(machine, shape, name);
  yield* runTest(machine, test, callee);
  if (test.hasFailed) return ['The test fails on this path.'];
  return test.isSkipped ? ['The test is skipped.'] : undefined;
}
