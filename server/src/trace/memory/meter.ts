/** Cells are made and copied all over the tracer, so they charge the running path themselves. Drawing is free. */
export interface Meter {
  /** Counts the interpreter's own memory. It does not end the path, which may be in the middle of a call. */
  note(bytes: number): void;
  /** Throws if the path has used too much work or memory. */
  spend(work: number): void;
  /** Before a long operation. Throws if it is too much to do without a pause. It costs the path nothing else. */
  strain(work: number): void;
}

/** Roughly what the interpreter needs for a cell, for an earlier value of one, and for a place in an array of parts. */
export const CELL_BYTES = 110;
export const VERSION_BYTES = 48;
export const SLOT_BYTES = 12;
/** For a part of an unknown value, with its place in the tables that a call which is not followed puts it in. */
export const UNKNOWN_BYTES = 500;
/** Making one takes as long as this many instructions. */
export const UNKNOWN_WORK = 8;

/** An array of parts has a place for each index of a gap, unless the gap is wider than this. */
const WIDEST_KEPT_GAP = 1024;

export const meter: { payer: Meter | undefined } = { payer: undefined };

export function metered(payer: Meter, run: () => void): void {
  const before = meter.payer;
  meter.payer = payer;
  try {
    run();
  } finally {
    meter.payer = before;
  }
}

/** What it takes to put so many parts in an array, if that makes it longer by `growth`. */
export function bytesOfSlots(count: number, growth: number): number {
  return Math.min(Math.max(growth, 0), count * WIDEST_KEPT_GAP) * SLOT_BYTES;
}
