/** Where a trace gets its inputs. A start that is not named here is a call, such as `TestPop/empty#2`. */

/** No name in Go has a space, so no call has these ids. */
export const UNKNOWN_INPUTS = 'unknown inputs';
export const EXAMPLE_INPUT = 'example input';

/** One row of the list that the user picks from. */
export interface StartItem {
  readonly id: string;
  /** The arguments of a call. */
  readonly arguments: string;
  /** What to know before picking it, such as that it panics. */
  readonly remark: string;
}

export interface StartList {
  /** The best first. */
  readonly starts: readonly StartItem[];
  /** How many possible callers were left out, or not run to their end. */
  readonly untried: number;
}

export function isCall(start: string): boolean {
  return start !== UNKNOWN_INPUTS && start !== EXAMPLE_INPUT;
}

/** Go itself numbers subtests of one name from `#01`. */
export function startLabel(start: string): string {
  return start.replace(/#([1-9]\d*)$/, ', call $1');
}
