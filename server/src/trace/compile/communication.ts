import type { Receive, Select, Send } from '../../ir/ir';
import { isReady, perform, performOrWait, type Transfer, waitForAny } from '../machine/channels';
import type { GoFrame, Operation } from '../machine/frame';
import type { Instance } from '../machine/program';
import { channelOf } from '../ops/pointers';
import { setTemporaries } from './places';
import { compileValue } from './values';

export function compileCommunication(code: Instance, operation: Send | Receive): Operation {
  const prepare = compileTransfer(code, operation);
  return (frame) => {
    performOrWait(frame.machine, prepare(frame));
    return true;
  };
}

export function compileSelect(code: Instance, select: Select): Operation {
  const cases = select.cases.map(({ operation, target }) => ({
    prepare: compileTransfer(code, operation),
    target,
  }));
  const turns = new WeakMap<object, number>();
  return (frame) => {
    const { machine } = frame;
    const transfers = cases.map(({ prepare, target }) => prepare(frame, () => frame.jump(target)));
    const ready = transfers.filter(isReady);
    // Taking turns keeps a case that is always ready from starving the others.
    const turn = ready.length > 1 ? (turns.get(machine) ?? 0) : 0;
    if (ready.length > 1) turns.set(machine, turn + 1);
    const chosen =
      ready[(turn + (ready.length > 1 ? machine.choose(1, 'select') : 0)) % ready.length] ??
      guessReady(frame, select, transfers);
    if (chosen) {
      perform(machine, chosen);
    } else if (select.otherwise) {
      machine.record({ kind: 'default' });
      frame.jump(select.otherwise);
    } else {
      waitForAny(machine, transfers);
    }
    return true;
  };
}

function compileTransfer(
  code: Instance,
  operation: Send | Receive,
): (frame: GoFrame, then?: () => void) => Transfer {
  const channel = compileValue(code, operation.channel);
  const value = operation.kind === 'send' ? compileValue(code, operation.value) : undefined;
  return (frame, then) => ({
    channel: channelOf(frame.machine, channel(frame)),
    node: operation.channel.node,
    sent: value?.(frame),
    complete: (received, ok) => {
      if (operation.kind === 'receive') setTemporaries(frame, operation.results, [received, ok]);
      then?.();
    },
  });
}

/** A channel that is shared with code outside the trace may be ready at any time. Each gets a turn. */
function guessReady(frame: GoFrame, select: Select, transfers: readonly Transfer[]): Transfer | undefined {
  const open = transfers.filter(({ channel }) => channel?.outside !== undefined);
  const [first] = select.cases;
  if (open.length === 0 || !first) return undefined;
  frame.guesses ??= new Map();
  const earlier = frame.guesses.get(first.target) ?? 0;
  frame.guesses.set(first.target, earlier + 1);
  const usual = earlier % (open.length + (select.otherwise ? 1 : 0));
  const favourite = select.otherwise ? open[usual - 1] : open[usual];
  const candidates = favourite ? [favourite, ...open.filter((other) => other !== favourite)] : open;
  return candidates.find((transfer, index) => {
    const isLastResort = !select.otherwise && index === candidates.length - 1;
    if (isLastResort && frame.shown) return true;
    return frame.machine.assumptions.decide(
      transfer.node ?? select.node,
      transfer === favourite,
      (code, outcome) => [{ code }, outcome ? ' is ready' : ' is not ready'],
    );
  });
}
