/** Where a goroutine gives way to the others, in the runs that try other orders than the one that is shown. */
import { remember } from '../../base/memo';
import type { Instruction, Terminator, Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { operandsOfValue } from '../../ir/visit';
import type { GoFrame, Operation } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Instance } from '../machine/program';
import { isShared, prepareEarlyRead } from './early-reads';
import { compileValue } from './values';

const STALLED_TURNS = 200;

export function giveWayIfDue({ machine: { scheduler }, shown }: GoFrame): boolean {
  if (!shown || !scheduler.isTurnOver) return false;
  scheduler.preempt();
  return true;
}

/** Before a return, and before a write to shared memory: `n++` has then read `n`, so that a race can lose it. */
export function turnsBefore(code: Instance, operation: Instruction | Terminator): Operation[] {
  if (!code.program.isOwn(code.fn.home.pkg)) return [];
  if (operation.kind === 'return') return [giveWayIfDue];
  const stores = operation.kind === 'assign' ? operation.stores : [];
  const store = stores.find(({ target, declares }) => !declares && isShared(target));
  if (!store) return [];
  const old = operandsOfValue(store.value).find(
    (operand) => operand.kind === 'load' && samePlace(operand.place, store.target),
  );
  return old ? [readBeforeTurn(code, old), stall()] : [stall()];
}

function readBeforeTurn(code: Instance, value: Value): Operation {
  const keep = prepareEarlyRead(value);
  const evaluate = compileValue(code, value);
  return (frame) => {
    if (frame.machine.scheduler.interleaves) keep(frame, evaluate);
    return false;
  };
}

/** The first goroutine to get here is held up for long enough that another can overtake it. */
function stall(): Operation {
  const stalls = new WeakMap<Machine, { readonly frame: GoFrame; turns: number }>();
  return (frame) => {
    const { machine } = frame;
    if (!machine.scheduler.interleaves) return false;
    const first = remember(stalls, machine, () => ({ frame, turns: STALLED_TURNS }));
    if (first.frame === frame && frame.shown && first.turns-- > 0) frame.next--;
    return giveWayIfDue(frame);
  };
}
