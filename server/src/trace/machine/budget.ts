import type { Meter } from '../memory/meter';
import { Stop } from './signals';

export const MAX_STEPS = 250_000;
/** In a loop that has a count, with those that are not kept. */
export const MAX_COUNTED_STEPS = 1_000_000;
export const MAX_DEPTH = 20_000;
export const MAX_ASSUMPTIONS = 500;
const MAX_WORK = 6_000_000;
/** An operation cannot pause. This is enough to copy a million elements, and takes a fraction of a second. */
const MAX_WORK_AT_ONCE = 2_500_000;
const MAX_BYTES = 300_000_000;
const MAX_OBJECT_BYTES = 2 ** 30;

/** Roughly what a map or a channel needs for an entry, beside its cell. */
export const ENTRY_BYTES = 200;

export function limit(reason: string): Stop {
  return new Stop('limit', [reason]);
}

export function count(amount: number): string {
  return amount.toLocaleString('en-US');
}

/** Counts what a trace has used, and ends it when that is too much. */
export class Budget implements Meter {
  /** In instructions, or elements copied. */
  work = 0;
  /** Since the last pause, with strains. */
  workAtOnce = 0;
  private bytes = 0;

  constructor(private readonly mostWork = MAX_WORK) {}

  spend(work: number): void {
    this.work += work;
    this.strain(work);
    if (this.work > this.mostWork) {
      throw limit(`The trace stops here, after ${count(this.mostWork)} operations. This may never end.`);
    }
    if (this.bytes > MAX_BYTES) {
      throw limit('The trace stops here: the path has written more memory than a trace can keep.');
    }
  }

  strain(work: number): void {
    this.workAtOnce += work;
    if (this.workAtOnce > MAX_WORK_AT_ONCE) {
      throw limit('The trace stops here: this one operation handles more data than a trace can follow.');
    }
  }

  /** The larger share that it has used, of the work or the memory that a whole trace may. */
  get share(): number {
    return Math.max(this.work / MAX_WORK, this.bytes / MAX_BYTES);
  }

  /** Nothing is given back, since the history may keep it all. */
  note(bytes: number): void {
    this.bytes += bytes;
  }

  /** For the interpreter's own memory, before it is taken. */
  reserve(bytes: number): void {
    this.note(bytes);
    this.spend(0);
  }

  /** Untouched memory costs the interpreter nothing, but the real program may well not get it. */
  admit(bytes: number): void {
    if (bytes > MAX_OBJECT_BYTES) {
      throw limit(
        `The trace stops here: this asks for more than 1 GiB at once, which the real program may not get.`,
      );
    }
  }
}
