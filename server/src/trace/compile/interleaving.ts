/** Where a goroutine gives way to the others, in the runs that try other orders than the one that is shown. */
import { remember } from '../../base/memo';
import type { Instruction, Terminator, Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { operandsOfValue } from '../../ir/visit';
import type { GoFrame, Operation } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Instance } from '../machine/program';
import { prepareEarlyRead, readsMemory } from './early-reads';
import { compileValue } from './values';

const STALLED_TURNS = 200;

export function giveWayIfDue({ machine: { scheduler }, shown }: GoFrame): boolean {
  if (!shown || !scheduler.isTurnOver) return false;
  scheduler.preempt();
  return true;
}

/** Before a return, and between the read and the write of an update such as `n++`, which a race can then lose. */
export function turnsBefore(code: Instance, operation: Instruction | Terminator): Operation[] {
  if (!code.program.isOwn(code.fn.home.pkg)) return [];
  if (operation.kind === 'return') return [giveWayIfDue];
  const old = oldValueIn(operation);
  if (!old) return [];
  const keep = prepareEarlyRead(old);
  const evaluate = compileValue(code, old);
  const stalls = new WeakMap<Machine, { readonly frame: GoFrame; turns: number }>();
  const read: Operation = (frame) => {
    if (frame.machine.scheduler.interleaves) keep(frame, evaluate);
    return false;
  };
  // The first goroutine to get here is held up for long enough that another can overtake it.
  const stall: Operation = (frame) => {
    const { machine } = frame;
    if (!machine.scheduler.interleaves) return false;
    const first = remember(stalls, machine, () => ({ frame, turns: STALLED_TURNS }));
    if (first.frame === frame && frame.shown && first.turns-- > 0) frame.next--;
    return giveWayIfDue(frame);
  };
  return [read, stall];
}

function oldValueIn(operation: Instruction | Terminator): Value | undefined {
  const [store] = operation.kind === 'assign' ? operation.stores : [];
  if (store?.value.kind !== 'binary' && store?.value.kind !== 'append') return undefined;
  return operandsOfValue(store.value).find(
    (operand) => operand.kind === 'load' && samePlace(operand.place, store.target) && readsMemory(operand),
  );
}
