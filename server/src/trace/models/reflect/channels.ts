/** Channels as a `reflect.Value`. */
import { FuncValue, type Model, type Task } from '../../machine/callable';
import { close, isReady, performOrWait, type Transfer } from '../../machine/channels';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { Channel } from '../../memory/containers';
import { Reflected } from '../../memory/reflected';
import type { Val } from '../../memory/value';
import { type Models, numberArg } from '../arguments';
import { kindOf } from './kinds';
import { misuse } from './package';
import { typeArg } from './type-values';
import { type Checks, type ValueMethod, valueMethods } from './values';

type Pending = Omit<Transfer, 'complete'>;

const REFUSALS = {
  receive: { by: 'send', message: 'reflect: recv on send-only channel' },
  send: { by: 'receive', message: 'reflect: send on recv-only channel' },
  close: { by: 'receive', message: 'reflect: close of receive-only channel' },
};

function channelFor(check: Checks, self: Val, use: keyof typeof REFUSALS): Channel | null {
  const value = check.exported(check.valid(self, ['chan']));
  const { core } = value.type;
  const { by, message } = REFUSALS[use];
  if (core.kind === 'chan' && core.direction === by) throw misuse(check.machine, message);
  const channel = value.read();
  if (channel === null || (channel instanceof Channel && channel.outside === undefined)) return channel;
  throw new Undecided('an unknown channel');
}

/** Waits as the operator does. Gives what was received, and whether it was sent. */
function* carryOut(machine: Machine, pending: Pending): Task {
  const callee = new FuncValue('transfer', {
    kind: 'control',
    transfer: ({ resume }) =>
      performOrWait(machine, { ...pending, complete: (...results) => resume(results) }),
  });
  return yield { callee, args: [] };
}

function receiver(waits: boolean): ValueMethod {
  return function* (check, self): Task {
    const pending = { channel: channelFor(check, self, 'receive'), node: undefined, sent: undefined };
    if (!waits && !isReady(pending)) return [null, false];
    const [value = null, ok = false] = yield* carryOut(check.machine, pending);
    return [Reflected.of(check.valid(self).type.element, value), ok];
  };
}

function sender(waits: boolean): ValueMethod {
  return function* (check, self, [given]): Task {
    const channel = channelFor(check, self, 'send');
    const sent = check.assigned(check.exported(given), check.valid(self).type.element, 'reflect.Value.Send');
    const pending = { channel, node: undefined, sent };
    if (!waits && !isReady(pending)) return [false];
    yield* carryOut(check.machine, pending);
    return waits ? [] : [true];
  };
}

const makeChan: Model = (machine, [type, buffer]) => {
  const [shape, capacity] = [typeArg(machine, type), numberArg(buffer)];
  if (kindOf(shape) !== 'chan') throw misuse(machine, 'reflect.MakeChan of non-chan type');
  if (capacity < 0) throw misuse(machine, 'reflect.MakeChan: negative buffer size');
  if (shape.core.kind === 'chan' && shape.core.direction !== 'both') {
    throw misuse(machine, 'reflect.MakeChan: unidirectional channel type');
  }
  return [Reflected.of(shape, new Channel(shape, machine.origin(LIBRARY_SITE), capacity))];
};

export const CHANNEL_MODELS: Models = {
  'reflect.MakeChan': makeChan,
  ...valueMethods({
    Recv: receiver(true),
    TryRecv: receiver(false),
    Send: sender(true),
    TrySend: sender(false),
    Close: (check, self) => {
      close(check.machine, channelFor(check, self, 'close'));
      return [];
    },
  }),
};
