import type { Steps } from '../base/steps';
import type { Run } from './execute';
import type { Assumed } from './machine/assumptions';

const MOST_ATTEMPTS = 10;

/**
 * The assumptions to make the other way, unasked, because the usual ones lead to a panic, a deadlock or a loop
 * that never ends. It backs up from the end of the path, and gives none if that does not help.
 */
export function* findDetours(
  first: Run,
  attempt: (detours: ReadonlySet<string>) => Steps<Run>,
): Steps<ReadonlySet<string>> {
  const pending: string[][] = [];
  const branchOff = (run: Run, taken: readonly string[]): void => {
    const { made } = run.machine.assumptions;
    const since = made.findLastIndex(({ id }) => taken.includes(id)) + 1;
    pending.push(...suspects(made.slice(since)).map((id) => [...taken, id]));
  };
  // The attempts together get about the budget of one trace.
  let spent = 0;
  if (isDeadEnd(first)) branchOff(first, []);
  for (const taken of pending.values()) {
    if (pending.indexOf(taken) >= MOST_ATTEMPTS || spent >= 1) break;
    const detours = new Set(taken);
    const run = yield* attempt(detours);
    if (run.end === 'returned') return detours;
    spent += run.machine.budget.share;
    branchOff(run, taken);
  }
  return new Set();
}

/** Using what has just been found to be nil is likely to be a real mistake, which the user should see. */
function isDeadEnd({ end, crashedOnNil, machine }: Run): boolean {
  const latest = machine.assumptions.made.at(-1)?.node;
  const testsForNil =
    latest?.kind === 'BinaryExpr' && latest.right.kind === 'Ident' && latest.right.name === 'nil';
  return end !== 'returned' && !(crashedOnNil && testsForNil);
}

/** The latest few, and the first, which may have led into a loop. */
function suspects(made: readonly Assumed[]): string[] {
  return [...new Set([...made.slice(-4).reverse(), ...made.slice(0, 1)].map(({ id }) => id))];
}
