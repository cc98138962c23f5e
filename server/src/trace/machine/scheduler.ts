import type { Node } from '../../syntax/ast';
import { limit } from './budget';
import { Goroutine, nearestShown } from './frame';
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

/** Runs goroutines in one legal order: each until it waits, and those that are ready in turn. */
export class Scheduler {
  readonly main = new Goroutine(1);
  readonly all = [this.main];
  current = this.main;
  clock = 0;
  private workOnClock = 0;
  /** Soonest first. */
  private readonly timers: Timer[] = [];
  private readonly ready = new Set<Goroutine>();
  private readonly waiting = new Map<object, Goroutine[]>();

  constructor(private readonly machine: Machine) {
    this.main.state.value = 'ready';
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

  /** `channel` is the expression of the channel that `why` ends by speaking of. */
  block(why: string, channel?: Node): void {
    this.current.why = why;
    this.current.state.set('blocked', this.machine.now);
    this.machine.recordAlways({ kind: 'blocked', why, channel });
  }

  wake(goroutine: Goroutine, onWake?: () => void): void {
    goroutine.onWake = onWake;
    goroutine.state.set('ready', this.machine.now);
    this.ready.add(goroutine);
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
    const [next = this.main] = this.ready;
    this.ready.delete(next);
    this.current = next;
    this.machine.resumeStep();
    const { onWake } = next;
    next.onWake = undefined;
    onWake?.();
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
    return new Stop('blocked', ['Deadlock: ', { code: name }, ` waits ${this.main.why}, and ${rest}.`]);
  }
}
