/** Looks for the example on which the function does most of its work. */
import type { Run } from '../execute';
import type { Program } from '../machine/program';
import { meritOf } from '../merit';
import { Clues } from './clues';
import type { Example } from './inventor';

const MOST_CANDIDATES = 40;
/** In operations, for all candidates together. */
const MOST_WORK = 150_000;

/** Changes one choice at a time, and keeps each change that does better. */
export function chooseExample(program: Program, attempt: (example: Example) => Run): Example {
  let example: Example = { clues: new Clues(program), picks: new Map() };
  let run = attempt(example);
  let merit = meritOf(run);
  let { work } = run.machine.budget;
  const tried = new Set<string>();
  while (!merit.isBest && tried.size < MOST_CANDIDATES && work < MOST_WORK) {
    const change = changesTo(run).find((each) => !tried.has(each.join()));
    if (!change) break;
    tried.add(change.join());
    const candidate = { ...example, picks: new Map([...example.picks, change]) };
    const other = attempt(candidate);
    const otherMerit = meritOf(other);
    work += other.machine.budget.work;
    if (otherMerit.score > merit.score) [example, run, merit] = [candidate, other, otherMerit];
  }
  return example;
}

/** Every choice's second option comes before any's third. What was invented last is likeliest to have ended the path. */
function changesTo({ inputs }: Run): [key: string, option: number][] {
  return [...inputs.choicesMade]
    .reverse()
    .flatMap(([key, count]) =>
      Array.from({ length: count - 1 }, (_, index): [string, number] => [key, index + 1]),
    )
    .sort(([, a], [, b]) => a - b);
}
