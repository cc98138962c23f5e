/**
 * The one bound on the work that a function may cost: to interpret it with its closures and its callees' summaries,
 * to summarise it, and to search it for the rules. Counting work, and not time, keeps results repeatable.
 */
import type { IrFunction } from '../ir/ir';

/** The unit is one look at an atom or an event. Making an event, or running an instruction, costs this many. */
export const EVENT_COST = 200;

const EVENTS_PER_INSTRUCTION = 100;
const SPARE_EVENTS = 40_000;

class Exhausted extends Error {}

let left = Infinity;

export function spend(units: number): void {
  left -= units;
  if (left < 0) throw new Exhausted();
}

/** Undefined if the work exhausts the function's budget. Work on another function inside it is not charged to it. */
export function withinBudget<Result>({ blocks }: IrFunction, work: () => Result): Result | undefined {
  const instructions = blocks.reduce((sum, block) => sum + block.instructions.length, 0);
  const outer = left;
  left = EVENT_COST * (SPARE_EVENTS + EVENTS_PER_INSTRUCTION * instructions);
  try {
    return work();
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    throw error;
  } finally {
    left = outer;
  }
}
