/** Where Go leaves a choice open, the function is run again with others, to see whether it matters. */
import type { Steps } from '../base/steps';
import type { Sentence } from '../protocol/snapshot';
import type { Run } from './execute';
import type { Raised } from './machine/doubts';
import type { Plan } from './machine/machine';
import { type OpenChoice, OpenChoices, type Topic } from './machine/open-choices';
import { positionOf, spanOfStep } from './view/positions';
import { say, Wording } from './view/wording';

/** Runs the same path again. */
export type Rerun = (plan: Pick<Plan, 'variant' | 'varied'>) => Steps<Run>;

/** All that is kept of another run, whose memory may be as large as that of the one on show. */
interface Outcome {
  readonly end: Run['end'];
  readonly output: string;
}

interface Divergence {
  readonly variant: number;
  /** The choices that were made differently. */
  readonly suspects: readonly OpenChoice[];
  readonly other: Outcome;
}

const LEFT_OPEN: Record<Topic, string> = {
  map: 'Go does not fix the order of a map',
  address: 'The addresses here are made up, as real ones differ from run to run',
  capacity: 'The compiler may give this slice another capacity',
  order: 'Go does not fix whether this statement reads a variable before or after its call',
  select: 'Go may run any of the cases that are ready',
  schedule: 'Go may run the goroutines in another order',
  pool: 'A pool may drop what it was given',
  rounding: 'The last digit of this result can vary with the processor',
  clock: 'The time of day is unknown',
  other: 'Go leaves the outcome of this line open',
};

/** Up to this much work in a run, each kind of choice is also tried by itself. */
const MOST_WORK_TO_SPLIT = 300_000;

/** One doubt for each kind of choice that the output, or the way that the run ends, depends on. */
export function* openDoubtsOf(run: Run, rerun: Rerun): Steps<Raised[]> {
  const { choices, budget } = run.machine;
  const overall = run.end === 'limit' ? undefined : yield* divergenceOf(run, undefined, rerun);
  if (!overall) return [];
  const topics = [...new Set(choices.met.map(({ topic }) => topic))];
  const isSplit = topics.length > 1 && budget.work <= MOST_WORK_TO_SPLIT;
  const byTopic: Divergence[] = [];
  for (const topic of isSplit ? topics : []) {
    const suspects = choices.met.filter((choice) => choice.topic === topic);
    const divergence = yield* divergenceOf(run, suspects, rerun);
    if (divergence) byTopic.push(divergence);
  }
  const doubts: Raised[] = [];
  for (const divergence of byTopic.length > 0 ? byTopic : [overall]) {
    doubts.push(yield* doubtAbout(run, divergence, rerun));
  }
  return doubts;
}

function* outcomeOf(steps: Steps<Run>): Steps<Outcome> {
  const { end, machine } = yield* steps;
  return { end, output: machine.output };
}

/** The first run with other choices that prints something else, or ends in another way. By default all are varied. */
function* divergenceOf(
  run: Run,
  suspects: readonly OpenChoice[] | undefined,
  rerun: Rerun,
): Steps<Divergence | undefined> {
  const { choices } = run.machine;
  for (let variant = 1; variant <= choices.alternatives; variant++) {
    const other = yield* outcomeOf(rerun({ variant, ...(suspects && { varied: OpenChoices.of(suspects) }) }));
    if (differs(run, other)) return { variant, other, suspects: suspects ?? choices.met };
  }
  return undefined;
}

/** It belongs to the step that makes the choice, and to the one that first prints what depends on it. */
function* doubtAbout(run: Run, divergence: Divergence, rerun: Rerun): Steps<Raised> {
  const { choice, other } = yield* culpritOf(run, divergence, rerun);
  const chosenAt = Math.max(0, choice?.step ?? 0);
  const printedAt = firstStepToDiffer(run, other);
  const record = printedAt === undefined ? undefined : run.machine.steps[printedAt];
  const line = record && positionOf(record.frame.instance.fn.home, spanOfStep(record).start).line;
  const effect = line === undefined ? 'what is printed, or how the path ends,' : `what line ${line} prints`;
  return {
    text: say`${leftOpen(run, choice)}, and ${effect} depends on that.`,
    steps: [...new Set([chosenAt, printedAt ?? chosenAt])].sort((a, b) => a - b),
    isEvident: false,
  };
}

/** Other choices may take more steps. What was printed before the budget ran out can still be compared. */
function differs({ end, machine: { output } }: Run, other: Outcome): boolean {
  if (other.end === 'limit') return !output.startsWith(other.output);
  return other.end !== end || other.output !== output;
}

/** Bisects for the fewest of the earliest choices that make the difference. The last of them is to blame. */
function* culpritOf(
  run: Run,
  divergence: Divergence,
  rerun: Rerun,
): Steps<{ choice: OpenChoice | undefined; other: Outcome }> {
  const { suspects, variant } = divergence;
  let { other } = divergence;
  let [harmless, harmful] = [0, suspects.length];
  while (harmful - harmless > 1) {
    const middle = (harmless + harmful) >> 1;
    const tried = yield* outcomeOf(rerun({ variant, varied: OpenChoices.of(suspects.slice(0, middle)) }));
    if (differs(run, tried)) [harmful, other] = [middle, tried];
    else harmless = middle;
  }
  return { choice: suspects[harmful - 1], other };
}

function firstStepToDiffer({ machine: { output, steps } }: Run, other: Outcome): number | undefined {
  let same = 0;
  while (same < output.length && output[same] === other.output[same]) same++;
  if (same === output.length) return undefined;
  const step = steps.findLastIndex(({ outputStart }) => outputStart <= same);
  return step < 0 ? undefined : step;
}

function leftOpen({ machine }: Run, choice: OpenChoice | undefined): Sentence {
  const record = choice && machine.steps[choice.step];
  if (choice?.topic === 'map' && record?.node.kind === 'RangeStmt') {
    const words = new Wording(machine, choice.step, record.frame);
    return say`Go does not fix the order of ${words.source(record.node.subject)}`;
  }
  return [LEFT_OPEN[choice?.topic ?? 'other']];
}
