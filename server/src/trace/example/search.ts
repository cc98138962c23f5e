/** Looks for the example on which the function does most of its work. */
import type { Steps } from '../../base/steps';
import type { Run } from '../execute';
import type { Program } from '../machine/program';
import { meritOf } from '../merit';
import { Clues } from './clues';
import type { Example } from './inventor';

const MOST_CANDIDATES = 40;
/** In operations, for all candidates together. A step that is recorded costs several. */
const MOST_WORK = 100_000;
const MOST_WORK_WHILE_FAILING = 300_000;
const WORK_PER_STEP = 8;
/** Reading code that a candidate newly reaches costs more than running it. */
const MOST_CHARACTERS = 120_000;
/** The latest few are the likeliest to have ended the path. */
const MOST_DETOURS = 4;

/** Another option for one choice, or the other outcome of one assumption. */
type Change = readonly [key: string, option: number | 'detour'];

/** Changes one thing at a time, and keeps each change that does better. */
export function* chooseExample(
  program: Program,
  attempt: (example: Example) => Steps<Run>,
): Steps<{ example: Example; run: Run }> {
  let example: Example = { clues: new Clues(program), picks: new Map(), detours: new Set() };
  let run = yield* attempt(example);
  let merit = meritOf(run);
  let work = costOf(run);
  const tried = new Set<string>();
  while (!merit.isBest && tried.size < MOST_CANDIDATES) {
    if (work > (merit.fails ? MOST_WORK_WHILE_FAILING : MOST_WORK)) break;
    if (program.charactersRead > MOST_CHARACTERS) break;
    const change = changesTo(run).find((each) => !tried.has(each.join()));
    if (!change) break;
    tried.add(change.join());
    const candidate = changed(example, change);
    const other = yield* attempt(candidate);
    const otherMerit = meritOf(other);
    work += costOf(other);
    if (otherMerit.score > merit.score) [example, run, merit] = [candidate, other, otherMerit];
  }
  return { example, run };
}

function costOf({ machine }: Run): number {
  return machine.budget.work + machine.steps.length * WORK_PER_STEP;
}

function changed(example: Example, [key, option]: Change): Example {
  if (option === 'detour') return { ...example, detours: new Set([...example.detours, key]) };
  return { ...example, picks: new Map([...example.picks, [key, option]]) };
}

/** Every choice's second option comes before any's third. What was invented last is likeliest to have ended the path. */
function changesTo({ inputs, machine }: Run): Change[] {
  const picks = [...inputs.choicesMade]
    .reverse()
    .flatMap(([key, count]) => Array.from({ length: count - 1 }, (_, index) => [key, index + 1] as const))
    .sort(([, a], [, b]) => a - b);
  const { made } = machine.assumptions;
  const suspects = [...made.slice(-MOST_DETOURS).reverse(), ...made.slice(0, MOST_DETOURS)];
  const detours = suspects.map(({ id }): Change => [id, 'detour']);
  return [...picks.slice(0, MOST_DETOURS), ...detours, ...picks.slice(MOST_DETOURS)];
}
