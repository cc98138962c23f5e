import { onceInSteps } from '../base/shared-steps';
import { type Steps, takeAll } from '../base/steps';
import type { Sentence } from '../protocol/snapshot';
import type { Run } from './execute';
import type { Raised } from './machine/doubts';
import { rejectionInFile, rejectionOnPath } from './rejection';
import type { Doubt } from './trace';
import { openDoubtsOf, type Rerun } from './variants';
import { positionOf, spanOfStep } from './view/positions';

/** Up to these sizes, running a function again and checking its whole file take a few milliseconds. */
const QUICK_WORK = 20_000;
const QUICK_CHARACTERS = 6000;

/** Finds the doubts about a finished run. Those that take further work are looked for only on demand. */
export class Scrutiny {
  readonly find = onceInSteps(() => this.search());
  private found: readonly Doubt[] | undefined;

  constructor(
    private readonly run: Run,
    private readonly rerun: Rerun,
  ) {}

  /** The weightiest reason why the run is not exact. */
  get first(): Sentence | undefined {
    const { machine, end, reason } = this.run;
    const rejection = this.rejection();
    if (rejection) return rejection;
    if (machine.assumptions.made.length > 0) return ['The path rests on assumptions.'];
    return machine.doubts.all[0]?.text ?? (end === 'limit' ? reason : this.all[0]?.text);
  }

  get all(): readonly Doubt[] {
    return this.found ?? takeAll(this.find());
  }

  atHand(): { doubts: readonly Doubt[]; areAll: boolean } {
    const { budget, choices, program } = this.run.machine;
    const isQuick =
      budget.work * choices.alternatives <= QUICK_WORK &&
      program.root.home.declaration.file.text.length <= QUICK_CHARACTERS;
    if (this.found !== undefined || isQuick) return { doubts: this.all, areAll: true };
    return { doubts: this.withRaised(rejectionOnPath(program), []), areAll: false };
  }

  private *search(): Steps<readonly Doubt[]> {
    const rejection = this.rejection();
    yield;
    this.found = this.withRaised(rejection, yield* openDoubtsOf(this.run, this.rerun));
    return this.found;
  }

  private rejection(): Sentence | undefined {
    const { program } = this.run.machine;
    return rejectionOnPath(program) ?? rejectionInFile(program);
  }

  private withRaised(rejection: Sentence | undefined, open: readonly Raised[]): Doubt[] {
    const { doubts, steps } = this.run.machine;
    const rejected = rejection && { text: rejection, steps: [0], isEvident: false };
    return [rejected, ...doubts.all, ...open]
      .filter((raised) => raised !== undefined)
      .flatMap((raised) => {
        const [step = 0] = raised.steps;
        const record = steps[step];
        if (!record) return [];
        return { ...positionOf(record.frame.instance.fn.home, spanOfStep(record).start), ...raised, step };
      })
      .sort((a, b) => a.step - b.step);
  }
}
