import type { FlowEvent, KeepEvent } from '../../flow/events';
import type { Local, Value } from '../../ir/ir';

/** Memory that is still wanted when something else may write to it. */
export type ReusedBuffer = KeptBuffer | LentBuffer | LateUse;

/** It is kept until after the overwrite, or until after it has gone back to a pool. */
export interface KeptBuffer {
  readonly form: 'kept';
  readonly keep: KeepEvent;
  /** The expression that is kept, where the code spells it out. */
  readonly carrier: Value | undefined;
  /** The slice or `bytes.Buffer` in it whose clone would do instead. */
  readonly window: Value | undefined;
  readonly overwrite: FlowEvent;
  /** The scanner, reader, cursor or slice whose memory it is. */
  readonly buffer: Value;
}

/** A method keeps the bytes that its caller only lends it. */
export interface LentBuffer extends Pick<KeptBuffer, 'keep' | 'window'> {
  readonly form: 'lent';
  readonly parameter: Local;
}

/** The function itself goes on using it. */
export interface LateUse extends Pick<KeptBuffer, 'overwrite' | 'buffer'> {
  readonly form: 'usedLate';
  readonly use: FlowEvent;
  /** Where the slice that is used was taken from the buffer. */
  readonly window: Value | undefined;
}

export function isRelease(event: FlowEvent): boolean {
  return event.kind === 'signal' && event.signal === 'release';
}
