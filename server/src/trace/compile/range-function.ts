import type { Iteration } from '../../ir/ir';
import { type Call, FuncValue, NO_SITE } from '../machine/callable';
import { invoke } from '../machine/calls';
import { type Cursor, type Frame, type GoFrame, nearestShown, type PausedIterator } from '../machine/frame';
import { runtimeFault, Undecided } from '../machine/signals';
import { History } from '../memory/history';
import type { Val } from '../memory/value';

/** Runs the body with the values, or ends the loop when there are none. */
export type Turns = (values: readonly Val[] | undefined) => void;

const MISUSES = {
  body: 'continued iteration after loop body panic',
  panicked: 'continued iteration after loop body panic',
  left: 'continued iteration after function for loop body returned false',
  over: 'continued iteration after whole loop exit',
};

/** A loop over a function. The body runs in its own frame, while the function's frames wait in `yield`. */
export class FunctionCursor implements Cursor {
  private state: 'ready' | keyof typeof MISUSES = 'ready';
  private waiting: { readonly call: Call; readonly top: Frame } | undefined;

  constructor(
    private readonly frame: GoFrame,
    private readonly iteration: Iteration,
    private readonly iterator: Val,
    private readonly turn: Turns,
  ) {}

  advance(): void {
    if (this.waiting) {
      this.answer(true);
      return;
    }
    const yieldValue = new FuncValue('yield', { kind: 'control', transfer: (call) => this.runBody(call) });
    const site = { ...NO_SITE, node: this.iteration.node.subject };
    invoke(this.frame.machine, {
      callee: this.iterator,
      args: [yieldValue],
      site,
      resume: () => this.finish(),
    });
  }

  leave(): void {
    this.answer(false);
  }

  private runBody(call: Call): void {
    if (this.state !== 'ready') throw runtimeFault(`range function ${MISUSES[this.state]}`);
    const { frame } = this;
    const { machine, goroutine } = frame;
    const { top } = goroutine;
    if (machine.scheduler.current !== goroutine || !top) {
      throw new Undecided('a yield from another goroutine');
    }
    machine.record({ kind: 'yield' });
    this.state = 'body';
    this.waiting = { call, top };
    goroutine.top = frame;
    if (nearestShown(top) !== nearestShown(frame)) machine.resumeStep();
    frame.paused ??= new History<PausedIterator | undefined>(undefined);
    frame.paused.set(
      { top, outer: frame.paused.value, onPanic: () => (this.state = 'panicked') },
      machine.now,
    );
    this.turn(call.args);
  }

  private answer(continues: boolean): void {
    const { frame, waiting } = this;
    if (!waiting) return;
    const { machine } = frame;
    this.state = continues ? 'ready' : 'left';
    this.waiting = undefined;
    frame.goroutine.top = waiting.top;
    if (nearestShown(waiting.top) !== nearestShown(frame)) machine.resumeStep();
    frame.paused?.set(frame.paused.value?.outer, machine.now);
    waiting.call.resume([continues]);
  }

  private finish(): void {
    const { state } = this;
    this.state = 'over';
    if (state === 'panicked') {
      throw runtimeFault('range function recovered a loop body panic and did not resume panicking');
    }
    if (state === 'ready') this.turn(undefined);
  }
}
