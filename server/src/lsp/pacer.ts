import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** How long background work may run before it looks for messages. */
const sliceMs = 4;
/** Messages come in bursts, so background work stays away for this long after each. */
const quietMs = 25;
/** A client that never falls quiet still gets its warnings. */
const maxWaitMs = 500;

/** Lets background work use the time between the client's messages. */
export class Pacer {
  private quietAt = 0;
  private sliceEnd = 0;
  private lastAbort: Error | undefined;

  constructor(private readonly beforeEachSlice: () => void) {}

  noteMessage(): void {
    this.quietAt = performance.now() + quietMs;
    this.sliceEnd = 0;
  }

  /** For work that the client is waiting for. The next message makes it give way again. */
  hurry(): void {
    this.quietAt = 0;
  }

  /** All the work that is waiting for a turn gets this error instead. */
  abort(error: Error): void {
    this.lastAbort = error;
  }

  /** Background work awaits this between small steps. */
  async turn(): Promise<void> {
    if (performance.now() < this.sliceEnd) return;
    const { lastAbort } = this;
    const deadline = performance.now() + maxWaitMs;
    await nextTurn();
    while (performance.now() < Math.min(this.quietAt, deadline)) {
      await sleep(this.quietAt - performance.now());
      await nextTurn();
    }
    if (this.lastAbort === lastAbort) this.beforeEachSlice();
    if (this.lastAbort !== lastAbort) throw this.lastAbort;
    this.sliceEnd = performance.now() + sliceMs;
  }

  /** Takes the steps in turns. Gives false, and takes no more, as soon as they are stale. */
  async finish(steps: Iterator<unknown>, isStale: () => boolean): Promise<boolean> {
    while (!steps.next().done) {
      await this.turn();
      if (isStale()) return false;
    }
    return true;
  }
}

/** Lets a message that is already waiting go first. The connection handles one on each turn of the event loop. */
export async function afterWaitingMessage(): Promise<void> {
  await nextTurn();
  await nextTurn();
}
