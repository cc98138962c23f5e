/** A function and the calls below it as one graph of points for each goroutine, with what happens at each point. */
import type { BasicBlock, Call, IrFunction, Iteration, Local } from '../../ir/ir';
import { successorsOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Operation } from '../events';
import type { Spot } from './memory';

/** The function that is looked at, or all the goroutines that one point starts. */
export interface Thread {
  readonly start: Point | undefined;
  readonly points: Point[];
  /** The func value and the arguments that it is started with. */
  operands: readonly Spot[];
}

/** One call of a function. */
export interface Frame {
  readonly fn: IrFunction;
  readonly thread: Thread;
  readonly caller: Point | undefined;
  /** The call, if its arguments are the parameters. */
  readonly call: Call | undefined;
  readonly variables: Map<Local, Spot>;
  readonly points: Point[];
}

export type Task =
  | { readonly kind: 'operation'; readonly operation: Operation }
  /** A deferred call, or that of a `go`, whose operands were evaluated before. */
  | { readonly kind: 'later'; readonly call: Call }
  /** A loop goes into its body, or ends. */
  | { readonly kind: 'turn' | 'end'; readonly iteration: Iteration }
  | { readonly kind: 'exit' }
  | { readonly kind: 'none' };

export interface Access {
  readonly point: Point;
  readonly spot: Spot;
  /** All the spots that it may be, this one included. */
  readonly candidates: readonly Spot[];
  readonly node: Node;
  readonly writes: boolean;
  readonly isAtomic: boolean;
  /** A library may or may not go so far. */
  readonly isGuess: boolean;
}

export interface Sync {
  readonly kind: SyncKind;
  /** The lock, channel or group: one of these. */
  readonly spots: readonly Spot[];
}

/** `signal` and `observe` are what may order two goroutines, by values that are not followed: an atomic flag, a `Cond`. */
export type SyncKind =
  | 'lock'
  | 'readLock'
  | 'tryLock'
  | 'unlock'
  | 'once'
  | 'add'
  | 'done'
  | 'wait'
  | 'send'
  | 'close'
  | 'receive'
  | 'drained'
  | 'signal'
  | 'observe';

/** Code that is not followed. */
export interface Gap {
  readonly node: Node;
  readonly given: readonly Spot[];
  /** It is of Go's library, and so touches nothing of the user's but what it is given. */
  readonly isStandard: boolean;
  readonly mayWait: boolean;
}

export class Point {
  readonly next: Point[] = [];
  readonly callees = new Map<IrFunction, Frame>();
  /** The callees are func values that a library calls any number of times. */
  callsBack = false;
  started: Thread | undefined;
  accesses: Access[] = [];
  syncs: Sync[] = [];
  gap: Gap | undefined;

  constructor(
    readonly frame: Frame,
    readonly thread: Thread,
    readonly block: BasicBlock,
    readonly task: Task,
  ) {
    thread.points.push(this);
  }

  get operation(): Operation | undefined {
    if (this.task.kind === 'later') return this.task.call;
    return this.task.kind === 'operation' ? this.task.operation : undefined;
  }
}

export function newFrame(fn: IrFunction, thread: Thread, caller?: Point, call?: Call): Frame {
  const frame: Frame = { fn, thread, caller, call, variables: new Map(), points: [] };
  const add = (block: BasicBlock, task: Task, previous?: Point): Point => {
    const point = new Point(frame, thread, block, task);
    frame.points.push(point);
    previous?.next.push(point);
    return point;
  };
  const entries = new Map(fn.blocks.map((block) => [block, add(block, { kind: 'none' })]));
  const returns: [Point, Node][] = [];
  const deferred: [BasicBlock, Call][] = [];
  for (const [block, entry] of entries) {
    let last = entry;
    for (const operation of block.instructions) {
      if (operation.kind !== 'step') last = add(block, { kind: 'operation', operation }, last);
      if (operation.kind === 'call' && operation.mode === 'defer') deferred.push([block, operation]);
    }
    const { terminator } = block;
    if (terminator.kind === 'branch') last = add(block, { kind: 'operation', operation: terminator }, last);
    if (terminator.kind === 'return') returns.push([last, terminator.node]);
    for (const [index, target] of successorsOf(block).entries()) {
      const task = taskOnEdge(block, index);
      const next = entries.get(target);
      if (next) (task ? add(block, task, last) : last).next.push(next);
    }
  }
  const [first] = fn.blocks;
  if (!first) throw new Error(`${fn.name} has no entry block`);
  deferred.sort(([, a], [, b]) => b.node.start - a.node.start);
  const ending: Point[] = [];
  for (const [block, later] of deferred) {
    ending.push(add(block, { kind: 'later', call: later }, ending.at(-1)));
  }
  const exit = add(first, { kind: 'exit' }, ending.at(-1));
  for (const [point, node] of returns) {
    point.next.push(ending[deferred.findIndex(([, later]) => later.node.start < node.end)] ?? exit);
  }
  return frame;
}

export function successorsOfPoint(point: Point): readonly Point[] {
  const { frame, callees, next } = point;
  if (callees.size > 0) {
    const entries = [...callees.values()].flatMap(({ points }) => points.slice(0, 1));
    return point.callsBack || point.gap ? [...entries, ...next] : entries;
  }
  if (!frame.caller || point !== frame.points.at(-1)) return next;
  return frame.caller.callsBack ? [frame.caller] : frame.caller.next;
}

/** The points that can come after one, on a path that passes none to `avoid`. */
export function pointsAfter(from: Point, avoid?: ReadonlySet<Point>): Set<Point> {
  const found = new Set<Point>();
  const follow = (point: Point): void => {
    for (const next of successorsOfPoint(point)) if (!avoid?.has(next)) found.add(next);
  };
  follow(from);
  for (const point of found) follow(point);
  return found;
}

export function spotsUsedAt({ accesses, syncs }: Point): Spot[] {
  return [...accesses.map(({ spot }) => spot), ...syncs.flatMap(({ spots }) => spots)];
}

/** The thread, the one that started it, and so on. */
export function lineageOf(thread: Thread): Thread[] {
  return thread.start ? [thread, ...lineageOf(thread.start.thread)] : [thread];
}

/** The point, the call that it is in, and so on up to the function that is looked at. */
export function stackOf(point: Point): Point[] {
  const outer = point.thread === point.frame.thread ? point.frame.caller : point.thread.start;
  return outer ? [point, ...stackOf(outer)] : [point];
}

function taskOnEdge({ terminator }: BasicBlock, index: number): Task | undefined {
  if (terminator.kind === 'next') {
    return { kind: index === 0 ? 'turn' : 'end', iteration: terminator.iteration };
  }
  const operation = terminator.kind === 'select' ? terminator.cases[index]?.operation : undefined;
  return operation && { kind: 'operation', operation };
}
