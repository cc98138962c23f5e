import type { Append, Assign, Branch, Iteration, Local, Store } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Cell } from '../memory/cell';
import type { Channel, GoMap } from '../memory/containers';
import type { SliceValue, Val } from '../memory/value';
import type { GoFrame, Wait } from './frame';

/** One step. What it changed is in the history of the cells; its events are only for putting it in words. */
export interface StepRecord {
  /** `resume` carries on a statement after a call or a wait, and `exit` is the closing brace. */
  readonly kind: 'entry' | 'statement' | 'resume' | 'exit';
  readonly frame: GoFrame;
  readonly node: Node;
  /** How much had been printed before it. */
  readonly outputStart: number;
  /** The latest event. Most steps have one, so a chain is smaller than an array. */
  last: StepEvent | undefined;
}

export type StepEvent = Happening & { earlier?: StepEvent | undefined };

export type Happening =
  | Stored
  | Appended
  | { readonly kind: 'moved'; readonly local: Local; readonly to: SliceValue }
  | { readonly kind: 'branch'; readonly branch: Branch; readonly outcome: boolean; readonly assumed: boolean }
  | Called
  | { readonly kind: 'returned'; readonly from: GoFrame; readonly results: readonly Val[] }
  | { readonly kind: 'turn'; readonly iteration: Iteration; readonly done: boolean }
  | { readonly kind: 'yield' }
  | Communicated
  | { readonly kind: 'copy'; readonly count: number }
  | { readonly kind: 'delete'; readonly map: GoMap | null; readonly key: Val; readonly found: boolean }
  | { readonly kind: 'blocked'; readonly wait: Wait }
  | { readonly kind: 'default' }
  | { readonly kind: 'panic' | 'recover' | 'unwinding'; readonly value: Val };

export interface Stored {
  readonly kind: 'store';
  readonly assign: Assign;
  readonly store: Store;
  readonly cell: Cell;
  readonly source: Cell | undefined;
}

export interface Appended {
  readonly kind: 'append';
  readonly append: Append;
  readonly from: SliceValue | null;
  readonly to: SliceValue;
}

export interface Called {
  readonly kind: 'call';
  /** A `library` call ran within the step, and a `skipped` one did not run at all. */
  readonly how: 'entered' | 'library' | 'skipped' | 'defer' | 'go';
  readonly name: string;
  readonly node: Node | undefined;
  /** For a skipped call: it made something unknown. */
  readonly forgot?: boolean;
  /** For a library call: an example made its results up. */
  readonly isInvented?: boolean;
  readonly goroutine?: number;
  /** For a modelled call: what its first argument points to. */
  readonly receiver?: Cell | undefined;
}

export interface Communicated {
  readonly kind: 'send' | 'receive';
  readonly channel: Channel;
  readonly value: Val;
  /** The node of the channel's expression. */
  readonly node: Node | undefined;
  /** The goroutine at the other end, if the value went straight from one to the other. */
  readonly peer: number | undefined;
  readonly closed: boolean;
  /** The value moved at an earlier step, which the other end took. */
  readonly hasWaited?: boolean;
  /** What a waiting goroutine's send put in the room that this receive made. */
  readonly admitted?: { readonly value: Val; readonly sender: number } | undefined;
}

export function eventsOf(step: StepRecord): Happening[] {
  const events: Happening[] = [];
  for (let event = step.last; event; event = event.earlier) events.push(event);
  return events.reverse();
}
