/** What a function does to memory, its callees' doings included, in the order in which it may happen. */
import type {
  Append,
  BasicBlock,
  Call,
  Instruction,
  IrFunction,
  Place,
  Store,
  Terminator,
  Value,
} from '../ir/ir';
import type { Node } from '../syntax/ast';
import type { Atom } from './memory/atom';
import type { Cell } from './memory/cell';
import type { Contents } from './memory/contents';
import type { State } from './memory/state';
import type { Signal, Summary, WriteKind } from './summary/summary';

export type FlowEvent =
  | ReadEvent
  | WriteEvent
  | KeepEvent
  | CallEvent
  | AppendEvent
  | SignalEvent
  | NilEvent
  | JoinEvent
  | ExitEvent;

export type Operation = Instruction | Terminator;

/** Where an event is, and whose doing. */
export interface Moment {
  readonly block: BasicBlock;
  /** A deferred call's events have the `return` that runs it. */
  readonly operation: Operation;
  /** Set when a callee does it, or a closure that was handed out. */
  readonly cause: Cause | undefined;
}

export interface Cause {
  readonly call: Call | undefined;
  /** The func literal that does it. */
  readonly closure: IrFunction | undefined;
  /**
   * `goroutine` and `kept` happen at any time from here on. So does `unknown`, if at all: the closure
   * went to code that the analysis cannot see.
   */
  readonly timing: 'now' | 'deferred' | 'goroutine' | 'kept' | 'unknown';
}

interface Event {
  readonly at: Moment;
  /** For a callee's doing, the call; for a closure's, the code inside it. */
  readonly node: Node;
  /** Its position in `Facts.events`. */
  index: number;
}

interface Access extends Event {
  readonly cell: Cell;
  /** Undefined for a callee's doing. */
  readonly place: Place | undefined;
  /** The pointer, slice or map that leads to the cell, unless the code names the variable itself. */
  readonly through: Contents | undefined;
  /** It can be no other cell. */
  readonly certain: boolean;
  /** It may be any part of the cell, or anything that the cell refers to. */
  readonly imprecise: boolean;
}

/**
 * `copy`: the value goes somewhere. `inspect`: it is only looked at or through, as by `len`, `==` or an
 * index. `locate`: it leads to something that is written. `feed`: a callee reads it only to update it.
 */
export type Use = 'copy' | 'inspect' | 'locate' | 'feed';

export interface ReadEvent extends Access {
  readonly kind: 'read';
  readonly use: Use;
  readonly contents: Contents;
}

/** A write or a keep, which a callee may do on some of its paths only. */
interface Deed {
  /** For a callee's doing, the place in the callee. */
  readonly inner: Node | undefined;
  /** It happens whenever the operation runs. */
  readonly must: boolean;
}

export interface WriteEvent extends Access, Deed {
  readonly kind: 'write';
  readonly how: WriteKind;
  readonly store: Store | undefined;
  /** A callee's doing, and not all that it is called for. */
  readonly isSideEffect: boolean;
  /** A callee's doing, which comes with or after its `append`. */
  readonly isPastEnd?: boolean | undefined;
}

/**
 * `store`: in `cells`. `callee`: somewhere lasting, says the callee's summary. `unknown`: given to code
 * that the analysis cannot see, which may do anything with it.
 */
export type Sink = 'store' | 'result' | 'channel' | 'goroutine' | 'defer' | 'callee' | 'unknown';

/** References go somewhere. Setting a temporary or declaring a variable does not count. */
export interface KeepEvent extends Event, Deed {
  readonly kind: 'keep';
  readonly sink: Sink;
  /** The references in the value, and in the function's own objects that it reaches. */
  readonly carried: readonly Atom[];
  /** The expressions that carry them. */
  readonly values: readonly Value[];
  readonly cells: readonly Cell[];
  /** It adds to what is there, as `append` or a map entry does, and does not replace it. */
  readonly collects: boolean;
  /** Other code can reach them from now on. */
  readonly escapes: boolean;
}

export interface CallEvent extends Event {
  readonly kind: 'call';
  readonly call: Call;
  readonly args: readonly Contents[];
  /** Undefined when the analysis cannot see into the callee. */
  readonly summary: Summary | undefined;
}

export interface AppendEvent extends Event {
  readonly kind: 'append';
  readonly value: Append;
  readonly base: Contents;
  /** Whether it stays in the base's array. Undefined when that is not known. */
  readonly fits: boolean | undefined;
}

/** A library function, perhaps several calls down, does something that a rule asks about. */
export interface SignalEvent extends Event {
  readonly kind: 'signal';
  readonly signal: Signal;
  /** For a callee's comparison with nil, the place in the callee. */
  readonly inner?: Node | undefined;
  readonly contents: Contents;
}

/** A pointer that is dereferenced, or a map that is written, is nil on every path. */
export interface NilEvent extends Event {
  readonly kind: 'nil';
  readonly place: Place;
  readonly reference: Value;
  readonly contents: Contents;
}

/** It may wait for another goroutine. */
export interface JoinEvent extends Event {
  readonly kind: 'join';
}

/** The function returns, after its deferred calls. */
export interface ExitEvent extends Event {
  readonly kind: 'exit';
  readonly results: readonly Contents[];
  readonly state: State;
}
