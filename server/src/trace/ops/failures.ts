import type { Node } from '../../syntax/ast';
import { type GoFrame, nearestShown } from '../machine/frame';
import type { Machine } from '../machine/machine';
import { Unknown } from '../memory/value';
import { assume, unknownEquals } from './symbolic';

/**
 * For a call that was not entered, and whose first result is nil whenever its error is not. To follow that
 * result before the error is tested takes an assumption.
 */
export function tieToError(caller: GoFrame, call: Node, results: readonly Unknown[]): void {
  const { machine } = caller;
  const [result, error] = [results[0], results.at(-1)];
  const succeeds = error && unknownEquals(machine, error, null);
  if (!result || !(succeeds instanceof Unknown)) return;
  const { implies } = succeeds;
  succeeds.implies = (outcome) => {
    implies?.(outcome);
    if (!outcome) result.resolve(null, machine.now, true);
  };
  result.beforeUse = () => {
    if (succeeds.value !== undefined || !isInFileOf(machine, caller)) return;
    const outcome = machine.assumptions.decide(call, true, (code, isUsual) => [
      { code },
      isUsual ? ' succeeds' : ' fails',
    ]);
    assume(machine, succeeds, outcome);
  };
}

/** An assumption quotes its node from the file that is running. */
function isInFileOf({ scheduler }: Machine, caller: GoFrame): boolean {
  const running = nearestShown(scheduler.current.top);
  return running?.instance.fn.home.declaration.file === caller.instance.fn.home.declaration.file;
}
