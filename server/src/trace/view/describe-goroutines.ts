/** What goroutines wait for, and what they hand each other. */
import type { Sentence } from '../../protocol/snapshot';
import { textOf } from '../../syntax/walk';
import { briefly } from '../machine/assumptions';
import type { Wait } from '../machine/frame';
import type { Communicated, Stored } from '../machine/journal';
import { describeStores } from './describe-stores';
import { code, joined, say, type Wording } from './wording';

/** What follows "waits". In brief, the call that it waits in stands for the reason. */
export function describeWait({ why, frame, channel, callee }: Wait, length: 'full' | 'brief'): Sentence {
  const node = channel ?? callee;
  if (!frame || !node) return [why];
  const text = code(briefly(textOf(frame.instance.fn.home.declaration.file, node)));
  if (channel) return say`${why.replace(/a channel$/, '')}${text}`;
  return length === 'brief' ? say`in ${text}` : say`in ${text} ${why}`;
}

/** What the goroutine's previous step left it waiting for. */
export function waitEndedBy({ machine, step, frame: { goroutine } }: Wording): Wait | undefined {
  let previous = step - 1;
  while (previous >= 0 && machine.steps[previous]?.frame.goroutine !== goroutine) previous--;
  return goroutine.wait.writtenAt(previous) ? goroutine.wait.at(previous) : undefined;
}

/** `stores` take what was received. */
export function describeTransfer(
  words: Wording,
  transfer: Communicated,
  stores: readonly Stored[],
): Sentence {
  const name = transfer.node ? words.source(transfer.node) : ['the channel'];
  if (transfer.kind === 'send') return sending(words, transfer, name);
  const { admitted, channel } = transfer;
  const room =
    admitted &&
    say`That makes room in the buffer for ${words.value(admitted.value, channel.shape.element)}, which goroutine ${admitted.sender} was waiting to send.`;
  return joined([receiving(words, transfer, name, stores), room], ' ');
}

function sending(
  words: Wording,
  { channel, value, peer, hasWaited }: Communicated,
  name: Sentence,
): Sentence {
  const text = words.value(value, channel.shape.element);
  if (hasWaited) {
    const taken =
      peer === undefined ? say`${text} went into the buffer` : say`goroutine ${peer} took ${text}`;
    return say`the send on ${name} is done: ${taken} while it waited.`;
  }
  if (peer !== undefined) {
    return say`${text} is copied through ${name} to goroutine ${peer}, which was waiting for it.`;
  }
  return channel.capacity
    ? say`${text} is copied into the buffer of ${name}.`
    : say`${text} is sent on ${name}.`;
}

function receiving(
  words: Wording,
  transfer: Communicated,
  name: Sentence,
  stores: readonly Stored[],
): Sentence {
  const { channel, value, peer, closed, hasWaited } = transfer;
  const text = words.value(value, channel.shape.element);
  const result = stores.length > 0 && describeStores(words, stores);
  if (closed) return say`${name} is closed and empty, so ${result || say`receiving gives ${text}.`}`;
  const sender = peer !== undefined && `goroutine ${peer}`;
  if (sender && hasWaited) {
    return result
      ? say`${sender} has sent on ${name}, so ${result}`
      : say`the receive from ${name} is done: ${sender} sent ${text} while it waited.`;
  }
  if (result) return say`after receiving from ${sender && `${sender} through `}${name}, ${result}`;
  return say`${text} is received from ${name}${sender && `, sent by ${sender}`}.`;
}
