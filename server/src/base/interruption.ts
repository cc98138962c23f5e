/**
 * Steps for work that is no generator, such as a rule. All that is slow in it is remembered, so it can be stopped
 * once something has been stored, and started again from the top: it soon gets back to where it was.
 */

/** In the unit of a `Step`'s cost: about as much as analysing 700 lines. */
const TURN = 20_000;
/** Getting back takes longer the further the work has come, so a turn grows by this share of what is done. */
const GROWTH = 1 / 64;

/** No `Error`, as it needs no stack. */
const interruption = { name: 'an interruption' };

let left = Infinity;
let mayPause = true;

/** Call it only after a result was computed and stored, or the work would never get past this point. */
export function noteStored(cost: number): void {
  left -= cost;
  if (left < 0) throw interruption;
}

/** For work that would lose what it has stored if it were stopped half-way. Call `noteStored` after it. */
export function inOnePiece<Result>(work: () => Result): Result {
  const outer = left;
  left = Infinity;
  try {
    return work();
  } finally {
    left = outer;
  }
}

/** For a caller that takes all the steps at once, to whom starting again would be a waste. */
export function withoutPauses<Result>(work: () => Result): Result {
  const outer = mayPause;
  mayPause = false;
  try {
    return work();
  } finally {
    mayPause = outer;
  }
}

/** The work must change nothing but caches, and must pass on what is thrown. It does not yield if all is known. */
export function* interruptibly<Result>(work: () => Result, turn = TURN): Generator<{ cost: number }, Result> {
  if (!mayPause) return work();
  for (let allowance = turn; ; allowance += allowance * GROWTH) {
    const outer = left;
    left = allowance;
    try {
      return work();
    } catch (error) {
      if (error !== interruption) throw error;
    } finally {
      left = outer;
    }
    yield { cost: allowance };
  }
}
