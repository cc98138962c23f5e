import type { BasicBlock, Iteration } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Cell } from '../memory/cell';
import { History } from '../memory/history';
import type { Val } from '../memory/value';
import type { Call, Task } from './callable';
import { Holds } from './holds';
import type { Machine } from './machine';
import type { Instance } from './program';
import type { Panic } from './signals';

/** One instruction. It returns true when control has left the run of instructions that it is in. */
export type Operation = (frame: GoFrame) => boolean;

export type Frame = GoFrame | ModelFrame;

/** The state of a range loop. */
export interface Cursor {
  /** Takes the next turn or ends the loop, now or once the goroutine can. */
  advance(): void;
  /** Ends a loop over a function early. */
  leave?(): void;
}

/** A loop over a function whose body is running, while the function waits in its call of `yield`. */
export interface PausedIterator {
  readonly top: Frame;
  readonly outer: PausedIterator | undefined;
  onPanic(): void;
}

/** A call of a function that has Go source. */
export class GoFrame {
  readonly depth: number;
  /** The nearest caller that the user sees. */
  readonly shownCaller: GoFrame | undefined;
  /** From 0, which the traced function has even when a caller leads to it. */
  shownDepth: number;
  /** By the id of the local. */
  readonly cells: (Cell | undefined)[];
  /** For a shown frame: which cell each variable was at each step. */
  readonly variables: (History<Cell | undefined> | undefined)[] = [];
  /** For a shown frame: the statement that it was at. */
  readonly position = new History<Node | undefined>(undefined);
  paused: History<PausedIterator | undefined> | undefined;
  operations: readonly Operation[] = [];
  next = 0;
  deferred: Pick<Call, 'callee' | 'args' | 'site'>[] | undefined;
  cursors: Map<Iteration, Cursor> | undefined;
  /** How often each branch has had to be assumed. */
  guesses: Map<BasicBlock, number> | undefined;
  /** It is running its deferred calls, and then returns. */
  leaving = false;
  /** The panic that is making it leave. */
  panic: Panic | undefined;

  constructor(
    readonly machine: Machine,
    readonly goroutine: Goroutine,
    readonly parent: Frame | undefined,
    readonly call: Call,
    readonly instance: Instance,
    /** Its statements are steps. Library code is not shown. */
    readonly shown: boolean,
    readonly serial: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.shownCaller = nearestShown(parent);
    this.shownDepth = this.shownCaller ? this.shownCaller.shownDepth + 1 : 0;
    this.cells = new Array<Cell | undefined>(instance.fn.locals.length);
  }

  jump(block: BasicBlock): true {
    this.operations = this.instance.operationsOf(block);
    this.next = 0;
    return true;
  }

  bind(id: number, cell: Cell): void {
    this.cells[id] = cell;
    if (this.shown) {
      (this.variables[id] ??= new History<Cell | undefined>(undefined)).set(cell, this.machine.now);
    }
  }
}

/** A call of a model that calls back into Go or waits. */
export class ModelFrame {
  readonly shown = false;
  readonly depth: number;
  readonly shownCaller: GoFrame | undefined;
  /** What its latest request gave. */
  answer: readonly Val[] = [];
  /** A panic in what it called, which it may catch. */
  panic: Panic | undefined;

  constructor(
    readonly parent: Frame | undefined,
    readonly call: Call,
    readonly task: Task,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.shownCaller = nearestShown(parent);
  }
}

export function nearestShown(frame: Frame | undefined): GoFrame | undefined {
  return frame instanceof GoFrame && frame.shown ? frame : frame?.shownCaller;
}

export interface Wait {
  /** It follows "waits": `for a lock`, `to send on a channel`. */
  readonly why: string;
  /** The user's innermost call, whose code has the nodes. */
  readonly frame: GoFrame | undefined;
  /** The channel that `why` ends by speaking of. */
  readonly channel: Node | undefined;
  /** The library function that it waits in. */
  readonly callee: Node | undefined;
}

/** The call that a goroutine was started for, and where. */
export interface Launch extends Pick<Call, 'callee' | 'args'> {
  readonly name: string;
  readonly frame: GoFrame;
  readonly node: Node;
}

export class Goroutine {
  top: Frame | undefined;
  readonly state = new History<'unborn' | 'ready' | 'blocked' | 'done'>('unborn');
  /** The frame that took its latest step. */
  readonly shownTop = new History<GoFrame | undefined>(undefined);
  /** None of its frames is shown, as while a package is initialised. */
  quiet = false;
  /** The model that initialises the packages and then calls the traced function. It is never given up. */
  driver: Frame | undefined;
  /** The subtest that it works for, as `/name/inner`. */
  subtest = '';
  readonly holds = new Holds();
  /** What it last waited for. */
  readonly wait = new History<Wait | undefined>(undefined);
  /** Set if the user's code started it. */
  launch: Launch | undefined;
  /** Finishes the operation that it was blocked in, when it next runs. */
  onWake: (() => void) | undefined;

  constructor(readonly id: number) {}
}
