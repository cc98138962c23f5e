import type { Steps } from '../../base/steps';
import type { IrFunction } from '../../ir/ir';
import type { Func } from '../../types/entity';
import { ALWAYS } from '../memory/history';
import type { Val } from '../memory/value';
import { FuncValue, NO_SITE } from './callable';
import { invoke } from './calls';
import { Doubts } from './doubts';
import { Goroutine } from './frame';
import { Crash, runAlone } from './interpreter';
import type { Machine } from './machine';

const MOST_WORK = 300_000;

/** `doubted` ran to its end past a call that was not entered. `cut` panicked, waits, or could not be followed. */
export type Outcome = 'followed' | 'doubted' | 'cut';

/** Runs a function in the middle of a path, as if that had happened before the first step. */
export function* runBeforeStart(
  machine: Machine,
  code: IrFunction | Func,
  args: readonly Val[] = [],
): Steps<Outcome> {
  const { scheduler, now, doubts, output, ownCallsGivenUp } = machine;
  const interrupted = scheduler.current;
  const goroutine = new Goroutine(0);
  goroutine.quiet = true;
  goroutine.state.value = 'ready';
  scheduler.current = goroutine;
  machine.now = ALWAYS;
  machine.doubts = new Doubts();
  try {
    invoke(machine, { callee: calleeFor(machine, code), args, site: NO_SITE, resume: () => undefined });
    yield* runAlone(machine, goroutine, MOST_WORK);
    if (goroutine.top || machine.ownCallsGivenUp > ownCallsGivenUp) return 'cut';
    return machine.doubts.count === 0 ? 'followed' : 'doubted';
  } catch (signal) {
    if (signal instanceof Crash) return 'cut';
    throw signal;
  } finally {
    scheduler.current = interrupted;
    Object.assign(machine, { now, doubts, output, ownCallsGivenUp });
  }
}

/** For a variable's initialiser, or for a declared function such as `init`. */
export function calleeFor({ program }: Machine, code: IrFunction | Func): FuncValue {
  if ('kind' in code) return program.funcValue(code, []);
  return new FuncValue(code.name, { kind: 'closure', instance: program.instance(code), captures: [] });
}
