import type { Node } from '../../syntax/ast';
import type { Channel } from '../memory/containers';
import { type Val, zeroOf } from '../memory/value';
import type { Goroutine } from './frame';
import type { Communicated } from './journal';
import { LIBRARY_SITE, type Machine } from './machine';
import { Fault } from './signals';

/** A send or a receive, alone or as a case of a `select`. */
export interface Transfer {
  readonly channel: Channel | null;
  readonly node: Node | undefined;
  /** Undefined for a receive. */
  readonly sent: Val | undefined;
  complete(received: Val, ok: Val): void;
}

/** A goroutine in a channel's queue. The waiters of one `select` leave their queues together. */
export interface Waiter {
  readonly goroutine: Goroutine;
  readonly transfer: Transfer;
  readonly group: readonly Waiter[];
}

export function isReady({ channel, sent }: Pick<Transfer, 'channel' | 'sent'>): boolean {
  if (!channel) return false;
  if (channel.closed) return true;
  if (sent === undefined) return channel.buffer.size > 0 || channel.senders.size > 0;
  return channel.receivers.size > 0 || channel.buffer.size < (channel.capacity ?? 0);
}

/** Carries out a transfer that is ready, or whose other end is outside the trace. */
export function perform(machine: Machine, transfer: Transfer): void {
  const { channel, sent } = transfer;
  if (!channel) return;
  if (!isReady(transfer)) performOutside(machine, transfer, channel);
  else if (sent === undefined) receive(machine, transfer, channel);
  else send(machine, transfer, channel, sent);
}

/** Blocks the goroutine until one of the transfers is done. */
export function waitForAny(machine: Machine, transfers: readonly Transfer[]): void {
  const group: Waiter[] = [];
  for (const transfer of transfers) {
    const waiter = { goroutine: machine.scheduler.current, transfer, group };
    group.push(waiter);
    queueOf(transfer)?.add(waiter);
  }
  const [only, ...others] = transfers;
  if (!only || others.length > 0) {
    machine.scheduler.block(only ? 'for a case of its select' : 'for ever in an empty select');
    return;
  }
  const direction = only.sent === undefined ? 'to receive from' : 'to send on';
  if (only.channel) {
    machine.scheduler.block(`${direction} a channel`, machine.isShown ? only.node : undefined);
  } else machine.scheduler.block(`${direction} a nil channel`);
}

export function performOrWait(machine: Machine, transfer: Transfer): void {
  if (isReady(transfer) || transfer.channel?.outside !== undefined) {
    perform(machine, transfer);
    return;
  }
  waitForAny(machine, [transfer]);
}

/** A timer's send, which is no goroutine's. It is dropped if there is no room. */
export function offer(machine: Machine, channel: Channel, value: Val): void {
  const [receiver] = channel.receivers;
  const arrive = (transfer: Transfer): void => finish(machine, transfer, value, { peer: undefined });
  if (receiver) release(machine, receiver, () => arrive(receiver.transfer));
  else if (channel.buffer.size < (channel.capacity ?? 0)) enqueue(machine, channel, value);
}

export function close(machine: Machine, channel: Channel | null): void {
  if (!channel) throw new Fault('close of nil channel', 'plainError');
  if (channel.closed) throw new Fault('close of closed channel', 'plainError');
  channel.closedAt = machine.now;
  for (const waiter of [...channel.receivers, ...channel.senders]) {
    if (queueOf(waiter.transfer)?.has(waiter)) {
      release(machine, waiter, () => perform(machine, waiter.transfer));
    }
  }
}

function send(machine: Machine, transfer: Transfer, channel: Channel, value: Val): void {
  if (channel.closed) throw new Fault('send on closed channel', 'plainError');
  const [receiver] = channel.receivers;
  const sender = machine.scheduler.current.id;
  if (receiver) {
    release(machine, receiver, () =>
      finish(machine, receiver.transfer, value, { peer: sender, hasWaited: true }),
    );
  } else enqueue(machine, channel, value);
  finish(machine, transfer, value, { peer: receiver?.goroutine.id });
}

function receive(machine: Machine, transfer: Transfer, channel: Channel): void {
  const [sender] = channel.senders;
  const sent = sender?.transfer.sent;
  const buffered = channel.buffer.size > 0;
  if (sender && sent !== undefined) {
    const receiver = buffered ? undefined : machine.scheduler.current.id;
    release(machine, sender, () =>
      finish(machine, sender.transfer, sent, { peer: receiver, hasWaited: true }),
    );
    if (buffered) enqueue(machine, channel, sent);
  }
  const value = buffered ? channel.shift(machine.now) : sent;
  const admitted = sender && sent !== undefined ? { value: sent, sender: sender.goroutine.id } : undefined;
  finish(machine, transfer, value, buffered ? { peer: undefined, admitted } : { peer: sender?.goroutine.id });
}

function performOutside(machine: Machine, transfer: Transfer, channel: Channel): void {
  machine.distrust('A channel is shared with code that the trace does not follow.');
  const { node, sent } = transfer;
  const value = sent === undefined ? machine.unknown(channel.shape.element, 'received from a channel') : sent;
  const kind = sent === undefined ? 'receive' : 'send';
  machine.record({ kind, channel, node, value, peer: undefined, closed: false });
  transfer.complete(value, machine.unknown(machine.shapes.basic('bool')));
}

/** `value` is undefined for a receive from a closed channel. */
function finish(
  machine: Machine,
  transfer: Transfer,
  value: Val | undefined,
  otherEnd: Pick<Communicated, 'peer' | 'hasWaited' | 'admitted'>,
): void {
  const { channel, node, sent } = transfer;
  if (!channel) return;
  const closed = value === undefined;
  const given = closed ? zeroOf(channel.shape.element) : value;
  machine.record({
    kind: sent === undefined ? 'receive' : 'send',
    channel,
    node,
    value: given,
    closed,
    ...otherEnd,
  });
  transfer.complete(given, !closed);
}

function enqueue(machine: Machine, channel: Channel, value: Val): void {
  channel.push(machine.allocateCounted(channel.shape.element, LIBRARY_SITE, value));
}

function release(machine: Machine, waiter: Waiter, onWake: () => void): void {
  for (const member of waiter.group) queueOf(member.transfer)?.delete(member);
  machine.scheduler.wake(waiter.goroutine, onWake);
}

function queueOf({ channel, sent }: Transfer): Set<Waiter> | undefined {
  return sent === undefined ? channel?.receivers : channel?.senders;
}
