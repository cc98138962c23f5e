/** A library call that is given up would have unlocked what it locked. Left locked, that would invent a deadlock. */
import type { Cell } from '../memory/cell';
import type { Frame } from './frame';

export class Holds {
  private readonly byLock = new Map<Cell, { readonly taker: Frame | undefined; release(): void }>();

  add(lock: Cell, taker: Frame | undefined, release: () => void): void {
    this.byLock.set(lock, { taker, release });
  }

  remove(lock: Cell): void {
    this.byLock.delete(lock);
  }

  /** Releases what the frame, and those that it called, still hold. */
  releaseWithin(dropped: Frame): void {
    for (const [lock, hold] of this.byLock) {
      let frame = hold.taker;
      while (frame && frame !== dropped) frame = frame.parent;
      if (frame && this.byLock.delete(lock)) hold.release();
    }
  }
}
