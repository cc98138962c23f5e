import type { Steps } from '../../base/steps';
import { textOf } from '../../syntax/walk';
import { metered } from '../memory/meter';
import type { Val } from '../memory/value';
import { briefly } from './assumptions';
import { NO_SITE } from './callable';
import { invoke, returnFrom, skip } from './calls';
import { type Frame, GoFrame, type Goroutine, ModelFrame } from './frame';
import type { Machine } from './machine';
import { Fault, Panic, Stop, Undecided } from './signals';
import { faultValue } from './stand-ins';

/** How much work a goroutine may do before the others get a turn. */
const TIME_SLICE = 20_000;
/** Little enough that reading the code which it newly reaches keeps no one waiting. */
const WORK_BETWEEN_PAUSES = 2000;
const LONGEST_GUESSED_CALL = 400_000;

/** A panic that no frame recovered from. */
export class Crash {
  constructor(readonly panic: Panic) {}
}

/** Runs all goroutines. It ends only by throwing a `Stop` or a `Crash`. */
export function* runAll(machine: Machine): Steps<never> {
  const { scheduler, budget } = machine;
  let sliceEnd = TIME_SLICE;
  const advanceAll = (): void => {
    budget.workAtOnce = 0;
    while (budget.workAtOnce < WORK_BETWEEN_PAUSES && !machine.setUp) {
      const { top, state } = scheduler.current;
      if (top && state.value === 'ready' && budget.work < sliceEnd) {
        advance(machine, top);
        continue;
      }
      sliceEnd = budget.work + TIME_SLICE;
      if (top && state.value === 'ready' && isLostInLibrary(machine)) {
        throw new Undecided('a long library call');
      }
      if (top && state.value === 'ready') scheduler.preempt();
      else scheduler.switchToNext();
    }
  };
  function* advanceForEver(): Steps<never> {
    for (;;) {
      guarded(machine, advanceAll);
      yield* finishSetUp(machine);
      yield;
    }
  }
  const steps = advanceForEver();
  for (;;) {
    metered(budget, () => steps.next());
    yield;
    machine.program.useWatch(machine.watch);
  }
}

/** Runs only the current goroutine, until it has no frames, waits, or has used up the work allowed. */
export function* runAlone(machine: Machine, goroutine: Goroutine, allowed: number): Steps<void> {
  const { budget } = machine;
  const end = budget.work + allowed;
  const canRun = (): boolean => goroutine.state.value === 'ready' && budget.work < end;
  const isDueToPause = (): boolean => budget.workAtOnce >= WORK_BETWEEN_PAUSES || machine.setUp !== undefined;
  // It has its own allowance, and is no part of the operation that needs it.
  const { workAtOnce } = budget;
  while (goroutine.top && canRun()) {
    budget.workAtOnce = 0;
    guarded(machine, () => {
      while (goroutine.top && canRun() && !isDueToPause()) advance(machine, goroutine.top);
    });
    yield* finishSetUp(machine);
    yield;
  }
  budget.workAtOnce = workAtOnce;
}

function* finishSetUp(machine: Machine): Steps<void> {
  const { setUp } = machine;
  if (!setUp) return;
  machine.setUp = undefined;
  try {
    yield* setUp;
  } catch (signal) {
    respondTo(machine, signal);
  }
}

/** Guesses can make up data, such as a list with a cycle, that sends library code round for ever. */
function isLostInLibrary({ assumptions, budget, isShown, workBeforeStep }: Machine): boolean {
  return assumptions.made.length > 0 && !isShown && budget.work - workBeforeStep > LONGEST_GUESSED_CALL;
}

function guarded(machine: Machine, run: () => void): void {
  try {
    run();
  } catch (signal) {
    respondTo(machine, signal);
  }
}

function respondTo(machine: Machine, signal: unknown): void {
  if (signal instanceof Fault) propagate(machine, new Panic(faultValue(machine, signal)));
  else if (signal instanceof Panic) propagate(machine, signal);
  else if (signal instanceof Undecided) giveUp(machine, signal);
  else throw signal;
}

function advance(machine: Machine, frame: Frame): void {
  if (frame instanceof ModelFrame) {
    advanceModel(machine, frame);
  } else if (frame.leaving) {
    leave(machine, frame);
  } else {
    const { operations, next } = frame;
    let moved = false;
    while (!moved) moved = operations[frame.next++]?.(frame) ?? true;
    // After a set-up, the rest of the block is charged when it runs.
    machine.budget.spend(machine.setUp ? 1 : operations.length - next || 1);
  }
}

function advanceModel(machine: Machine, frame: ModelFrame): void {
  const { panic } = frame;
  frame.panic = undefined;
  machine.budget.spend(4);
  let state;
  try {
    state = panic ? frame.task.throw(panic) : frame.task.next(frame.answer);
  } catch (signal) {
    if (signal instanceof Panic || signal instanceof Fault) machine.scheduler.current.top = frame.parent;
    if (!panic || signal !== panic) throw signal;
    propagate(machine, panic);
    return;
  }
  if (state.done) {
    returnFrom(machine, frame, state.value);
  } else if ('waitFor' in state.value) {
    machine.scheduler.waitFor(state.value.waitFor, state.value.why);
  } else {
    const { callee, args } = state.value;
    invoke(machine, { callee, args, site: NO_SITE, resume: (results) => (frame.answer = results) });
  }
}

/** Takes one move towards the end of a frame that is returning or panicking. */
function leave(machine: Machine, frame: GoFrame): void {
  machine.budget.spend(2);
  const { panic, goroutine } = frame;
  const iterator = frame.paused?.value;
  if (panic && iterator) {
    // The loop's body runs inside the call of `yield`, so the iterator's deferred calls come first.
    frame.paused?.set(iterator.outer, machine.now);
    frame.leaving = false;
    frame.panic = undefined;
    iterator.onPanic();
    goroutine.top = iterator.top;
    propagate(machine, panic);
    return;
  }
  const deferred = frame.deferred?.pop();
  if (deferred) {
    const resume = (): void => {
      if (panic?.recovered) frame.panic = undefined;
    };
    invoke(machine, { ...deferred, panic, resume });
  } else if (panic) {
    if (machine.leadIn?.leave(frame)) throw panic.exits ? new Stop('returned', undefined) : new Crash(panic);
    goroutine.top = frame.parent;
    propagate(machine, panic);
  } else {
    returnFrom(machine, frame, resultsOf(frame));
  }
}

function resultsOf({ instance, cells }: GoFrame): Val[] {
  return instance.fn.results.map(({ id }) => cells[id]?.read() ?? null);
}

/** Hands a panic to the top frame. */
function propagate(machine: Machine, panic: Panic): void {
  const { top } = machine.scheduler.current;
  if (!panic.exits && !panic.hasSurfaced && (!top || top.shown)) {
    panic.hasSurfaced = true;
    machine.recordAlways({ kind: 'panic', value: panic.value });
  }
  if (!top) {
    if (!panic.exits) throw new Crash(panic);
    machine.scheduler.finish();
    return;
  }
  top.panic = panic;
  if (top instanceof ModelFrame) return;
  top.leaving = true;
  if (top.shown && top.deferred?.length && machine.steps[machine.now]?.frame !== top) {
    machine.resumeStep();
    machine.record({ kind: 'unwinding', value: panic.value });
  }
}

/**
 * Drops the library frames on top of the stack, and treats the outermost as a call that was not entered.
 * The user's own code can assume nothing while it initialises a package, so it is then given up in the same way.
 */
function giveUp(machine: Machine, { what }: Undecided): void {
  const goroutine = machine.scheduler.current;
  let frame = goroutine.top;
  if (!frame) {
    machine.scheduler.finish();
    return;
  }
  if (frame instanceof GoFrame && frame.shown) throw cannotFollow(frame, what);
  const held: Val[] = [];
  const isOwn = (each: Frame): boolean =>
    each instanceof GoFrame && machine.program.isOwn(each.instance.fn.home.pkg);
  const dropsOwn = isOwn(frame);
  const stays = (each: Frame): boolean =>
    each.shown || each === goroutine.driver || (!dropsOwn && isOwn(each));
  while (frame.parent && !stays(frame.parent)) {
    held.push(...frame.call.args);
    frame = frame.parent;
  }
  goroutine.top = frame.parent;
  goroutine.holds.releaseWithin(frame);
  if (dropsOwn) machine.ownCallsGivenUp++;
  machine.workBeforeStep = machine.budget.work;
  skip(machine, frame.call, frame instanceof GoFrame ? held : []);
}

function cannotFollow(frame: GoFrame, what: string): Stop {
  const node = frame.position.value;
  const code = node ? briefly(textOf(frame.instance.fn.home.declaration.file, node)) : frame.instance.fn.name;
  return new Stop('limit', ['The trace stops at ', { code }, `: it cannot follow ${what}.`]);
}
