import type { Node } from '../../syntax/ast';
import { limit } from './budget';
import { GoFrame, Goroutine, type Launch, nearestShown } from './frame';
import type { Machine } from './machine';
import { Stop } from './signals';

const MAX_GOROUTINES = 20_000;
const NANOSECONDS_PER_OPERATION = 1;

/** Searching this many pending timers takes about as long as one instruction. */
const TIMERS_PER_OPERATION = 16;

export interface Timer {
  /** In nanoseconds of the trace's own clock, which jumps ahead when every goroutine waits. */
  readonly due: number;
  fire(): void;
}

/**
 * The orders by variant. Each is legal. Only the first is shown, and the others test whether the order matters.
 * In the second and third, a goroutine that is woken runs at once. In the third, so does a new one.
 */
const ORDERS = ['in turn', 'woken first', 'new first', 'a statement each'] as const;
type Order = (typeof ORDERS)[number];

/** Runs goroutines in one legal order: each until it waits, and those that are ready in turn. */
export class Scheduler {
  readonly main = new Goroutine(1);
  readonly all = [this.main];
  current = this.main;
  clock = 0;
  /** The goroutines take turns at every statement. */
  interleaves = false;
  private isAskedToGiveWay = false;
  private workOnClock = 0;
  /** Soonest first. */
  private readonly timers: Timer[] = [];
  private readonly ready = new Set<Goroutine>();
  /** Those of the ready that jump the queue, the last first. */
  private readonly urgent: Goroutine[] = [];
  private readonly orders = new Map<Goroutine, Order>();
  private readonly waiting = new Map<object, Goroutine[]>();

  constructor(private readonly machine: Machine) {
    this.main.state.value = 'ready';
  }

  /** The running goroutine should let the others have a turn. */
  get isTurnOver(): boolean {
    return this.isAskedToGiveWay || this.interleaves;
  }

  /** Makes a goroutine that calls `start` when it first runs. */
  spawn(start: () => void): Goroutine {
    if (this.all.length >= MAX_GOROUTINES) {
      throw limit('The trace stops here: there are too many goroutines.');
    }
    const goroutine = new Goroutine(this.all.length + 1);
    goroutine.quiet = this.current.quiet;
    goroutine.subtest = this.current.subtest;
    this.all.push(goroutine);
    this.wake(goroutine, start);
    return goroutine;
  }

  /** For a new goroutine that the running code asked for, as a `go` statement does. */
  launch(id: number, { callee, args, name }: Pick<Launch, 'callee' | 'args' | 'name'>, call?: Node): void {
    const goroutine = this.all[id - 1];
    const frame = this.current.top;
    if (goroutine && frame instanceof GoFrame && frame.shown && frame.position.value) {
      goroutine.launch = { callee, args, name, frame, node: frame.position.value };
    }
    this.machine.record({ kind: 'call', how: 'go', name, node: call, goroutine: id });
    this.leaveOrderOpen(id);
  }

  /** For a new goroutine that runs beside its parent, as a subtest or an iterator does not. */
  leaveOrderOpen(id: number): void {
    const goroutine = this.all[id - 1];
    const order = ORDERS[this.machine.choose(ORDERS.length - 1, 'schedule')];
    if (!goroutine || !order || order === 'in turn') return;
    this.orders.set(goroutine, order);
    if (order === 'a statement each') this.interleaves = true;
    else this.hurry(goroutine, order === 'new first');
  }

  /** `channel` is the expression of the channel that `why` ends by speaking of. */
  block(why: string, channel?: Node): void {
    let called = this.current.top;
    const frame = nearestShown(called);
    while (called && called.parent !== frame) called = called.parent;
    const call = called?.call.site.node;
    const wait = { why, frame, channel, callee: call?.kind === 'CallExpr' ? call.callee : undefined };
    this.current.wait.set(wait, this.machine.now);
    this.current.state.set('blocked', this.machine.now);
    this.machine.recordAlways({ kind: 'blocked', wait });
  }

  wake(goroutine: Goroutine, onWake?: () => void): void {
    goroutine.onWake = onWake;
    goroutine.state.set('ready', this.machine.now);
    this.ready.add(goroutine);
    const order = this.orders.get(goroutine) ?? this.orders.get(this.current);
    if (order && order !== 'a statement each') this.hurry(goroutine, true);
  }

  waitFor(key: object, why: string): void {
    const waiters = this.waiting.get(key) ?? [];
    waiters.push(this.current);
    this.waiting.set(key, waiters);
    this.block(why);
  }

  wakeAll(key: object): void {
    for (const goroutine of this.waiting.get(key) ?? []) this.wake(goroutine);
    this.waiting.delete(key);
  }

  /** The frames of a goroutine that ends are still there after its last step. */
  finish(): void {
    this.current.top = undefined;
    this.current.state.set('done', this.machine.now + 1);
  }

  after(nanoseconds: number, fire: () => void): Timer {
    this.payForSearch();
    const timer = { due: this.clock + Math.max(0, nanoseconds), fire };
    this.timers.splice(this.timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return timer;
  }

  /** Returns whether the timer was still to fire. */
  cancel(timer: Timer): boolean {
    this.payForSearch();
    const index = this.timers.indexOf(timer);
    if (index >= 0) this.timers.splice(index, 1);
    return index >= 0;
  }

  /** Lets the others have a turn, so that a goroutine that spins does not starve what it is waiting for. */
  preempt(): void {
    this.fireDueTimers();
    if (this.ready.size === 0) return;
    this.ready.add(this.current);
    this.switchToNext();
  }

  switchToNext(): void {
    this.fireDueTimers();
    while (this.ready.size === 0) {
      if (!this.fireNextTimer()) throw this.deadlock();
    }
    const [first = this.main] = this.ready;
    const next = this.takeUrgent() ?? first;
    this.isAskedToGiveWay = false;
    this.ready.delete(next);
    this.current = next;
    this.machine.resumeStep();
    const { onWake } = next;
    next.onWake = undefined;
    onWake?.();
  }

  private hurry(goroutine: Goroutine, isAtOnce: boolean): void {
    this.urgent.push(goroutine);
    this.isAskedToGiveWay ||= isAtOnce;
  }

  private takeUrgent(): Goroutine | undefined {
    let goroutine = this.urgent.pop();
    while (goroutine && !this.ready.has(goroutine)) goroutine = this.urgent.pop();
    return goroutine;
  }

  private payForSearch(): void {
    this.machine.budget.spend(Math.floor(this.timers.length / TIMERS_PER_OPERATION));
  }

  private fireDueTimers(): void {
    const { work } = this.machine.budget;
    this.clock += (work - this.workOnClock) * NANOSECONDS_PER_OPERATION;
    this.workOnClock = work;
    while ((this.timers[0]?.due ?? Infinity) <= this.clock) this.fireNextTimer();
  }

  private fireNextTimer(): boolean {
    const timer = this.timers.shift();
    if (!timer) return false;
    this.machine.budget.spend(100);
    this.clock = Math.max(this.clock, timer.due);
    timer.fire();
    return true;
  }

  private deadlock(): Stop {
    const name = nearestShown(this.main.top)?.instance.fn.name ?? 'main';
    const rest =
      this.all.length > 1
        ? 'every other goroutine is waiting too or has ended'
        : 'no other goroutine is running';
    const why = this.main.wait.value?.why ?? 'for ever';
    return new Stop('blocked', ['Deadlock: ', { code: name }, ` waits ${why}, and ${rest}.`]);
  }
}
