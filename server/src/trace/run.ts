import type { Steps } from '../base/steps';
import type { FactCache } from '../flow/cache';
import type { IrFunction } from '../ir/ir';
import type { Sentence, Snapshot } from '../protocol/snapshot';
import { InputError } from '../workspace/errors';
import { findDetours } from './detours';
import type { Example } from './example/inventor';
import { chooseExample } from './example/search';
import { execute, paramsOf, type Run, USUAL_PLAN } from './execute';
import { eventsOf, type StepRecord } from './machine/journal';
import type { Plan } from './machine/machine';
import { type SourceSpan, Watch } from './machine/watch';
import { titleOf } from './models/testing';
import { fromBytes, isAscii } from './ops/utf8';
import { Scrutiny } from './scrutiny';
import { programFor } from './toolkit';
import type { Approach, Assumption, Doubt, ParamChoice, Trace, TraceOptions, TraceStep } from './trace';
import { nextChangeOf } from './view/changes';
import { describeStep } from './view/describe';
import { positionOf, spanOfStep } from './view/positions';
import { snapshotAt } from './view/snapshots';
import type { Drawn } from './view/things';

const DETOUR_STEPS = 5000;
/** On small inputs a longer path is likely to be endless, as a server's is. */
const EXAMPLE_BUDGET = { mostSteps: 30_000, mostWork: 1_000_000 };

/** The caller that a trace was to start from does not make the call. */
export class NotReached extends InputError {}

/** Follows one path through a function. It performs no I/O, and always ends. Throws NotReached. */
export function* traceFunction(cache: FactCache, fn: IrFunction, options: TraceOptions = {}): Steps<Trace> {
  const { from } = options;
  const run = from ? runnerFrom(cache, fn, from) : yield* runnerOf(cache, fn, options);
  const usual = yield* run({});
  if (from && usual.machine.isLeadingIn) throw notReached(fn, from, usual);
  const detours = yield* findDetours(usual, (tried) => run({ detours: tried, mostSteps: DETOUR_STEPS }));
  const flipped = new Set(options.flipped);
  const shown = detours.size + flipped.size === 0 ? usual : yield* run({ detours, flipped });
  const again: Runner = (plan) => run({ detours, flipped, ...plan });
  return new RecordedTrace(shown, new Scrutiny(shown, again), again);
}

type Runner = (plan: Partial<Plan>) => Steps<Run>;

function* runnerOf(cache: FactCache, fn: IrFunction, options: TraceOptions): Steps<Runner> {
  const program = programFor(cache, fn, fn);
  const { values = {} } = options;
  if (!options.example) return (plan) => execute(program, values, { ...USUAL_PLAN, ...plan });
  const run = (example: Example, plan: Partial<Plan>): Steps<Run> => {
    const detours = new Set([...example.detours, ...(plan.detours ?? [])]);
    return execute(program, values, { ...USUAL_PLAN, ...plan, detours }, example);
  };
  const chosen = yield* chooseExample(program, (tried) =>
    run(tried, { ...EXAMPLE_BUDGET, mostSteps: DETOUR_STEPS }),
  );
  const isSmall = chosen.run.machine.example?.isUsed && Object.keys(values).length === 0;
  const isWhole = chosen.run.end !== 'limit' || (isSmall && chosen.run.machine.steps.length < DETOUR_STEPS);
  return function* (plan) {
    const isKnown = isWhole && Object.keys(plan).length === 0;
    return isKnown ? chosen.run : yield* run(chosen.example, { ...(isSmall && EXAMPLE_BUDGET), ...plan });
  };
}

function runnerFrom(cache: FactCache, fn: IrFunction, { caller, names, visit }: Approach): Runner {
  const program = programFor(cache, caller, fn);
  const route = { names, wanted: visit };
  const params = paramsOf(programFor(cache, fn, fn));
  return function* (plan) {
    const run = yield* execute(program, {}, { ...USUAL_PLAN, ...plan, route });
    return { ...run, params };
  };
}

function notReached({ name }: IrFunction, { caller, visit }: Approach, { end, machine }: Run): NotReached {
  const start = caller.name + visit;
  if (end === 'panicked') return new NotReached(`${start} panics before it calls ${name}`);
  if (end !== 'returned') return new NotReached(`${start} cannot be followed as far as a call of ${name}`);
  const isFollowed = machine.doubts.count + machine.assumptions.made.length === 0;
  const where = isFollowed ? '' : ' on the path that can be followed';
  return new NotReached(`${start} does not call ${name}${where}`);
}

class RecordedTrace implements Trace {
  readonly name: string;
  readonly end: Trace['end'];
  readonly reason: Sentence | undefined;
  readonly output: string;
  readonly assumptions: readonly Assumption[];
  readonly params: readonly ParamChoice[];
  readonly stepCount: number;
  private outputLengths: Map<number, number> | undefined;
  private lastDrawn: ReadonlyMap<string, Drawn> = new Map();

  constructor(
    private readonly run: Run,
    private readonly scrutiny: Scrutiny,
    private readonly runAgain: Runner,
  ) {
    const { machine } = run;
    this.name = machine.program.subject.name;
    this.end = run.end;
    this.reason = run.reason;
    this.output = fromBytes(machine.output);
    this.params = run.params;
    this.stepCount = machine.steps.length;
    this.assumptions = machine.assumptions.made.map(({ frame, node, ...assumption }) => ({
      ...positionOf(frame.instance.fn.home, node.start),
      ...assumption,
    }));
  }

  get isExample(): boolean {
    return this.run.machine.example?.isUsed ?? false;
  }

  get exact(): boolean {
    return this.doubt === undefined;
  }

  get doubt(): Sentence | undefined {
    return this.scrutiny.first;
  }

  get doubts(): readonly Doubt[] {
    return this.scrutiny.all;
  }

  findDoubts(): Steps<readonly Doubt[]> {
    return this.scrutiny.find();
  }

  doubtsAtHand(): ReturnType<Trace['doubtsAtHand']> {
    return this.scrutiny.atHand();
  }

  step(index: number): TraceStep {
    const record = this.recordAt(index);
    const { frame } = record;
    const { home, name } = frame.instance.fn;
    const { start, end } = spanOfStep(record);
    const { path, line, character } = positionOf(home, start);
    return {
      path,
      line,
      character,
      endLine: home.declaration.file.lines.lineOf(Math.max(start, end - 1)),
      function: name,
      title: titleOf(frame),
      goroutine: frame.goroutine.id,
      depth: frame.shownDepth,
      outputLength: this.outputLengthAfter(index),
      panics: eventsOf(record).some(({ kind }) => kind === 'panic'),
    };
  }

  describe(index: number): Sentence {
    return describeStep(this.run.machine, index, this.recordAt(index));
  }

  snapshot(index: number, unfolded: readonly string[] = []): Snapshot {
    this.recordAt(index);
    const { snapshot, cells } = snapshotAt(this.run.machine, index, unfolded);
    this.lastDrawn = cells;
    return snapshot;
  }

  nextChange(cellId: string, index: number): number | undefined {
    const target = this.lastDrawn.get(cellId) ?? snapshotAt(this.run.machine, index, []).cells.get(cellId);
    const step = target && nextChangeOf(target, index);
    return step !== undefined && step < this.stepCount ? step : undefined;
  }

  *watch(spans: readonly SourceSpan[]): ReturnType<Trace['watch']> {
    const watch = new Watch(spans);
    const { machine } = yield* this.runAgain({ watch });
    return { machine, sightings: watch.sightings };
  }

  private recordAt(index: number): StepRecord {
    const record = this.run.machine.steps[index];
    if (!record) throw new RangeError(`There is no step ${index}: the trace has ${this.stepCount}.`);
    return record;
  }

  /** The machine counts bytes, and `output` is text. */
  private outputLengthAfter(index: number): number {
    const { steps, output } = this.run.machine;
    this.outputLengths ??= isAscii(output) ? new Map() : textLengths(output, steps);
    const bytes = steps[index + 1]?.outputStart;
    return bytes === undefined ? this.output.length : (this.outputLengths.get(bytes) ?? bytes);
  }
}

function textLengths(bytes: string, steps: readonly StepRecord[]): Map<number, number> {
  const lengths = new Map<number, number>();
  let [start, length] = [0, 0];
  for (const { outputStart } of steps) {
    length += fromBytes(bytes.slice(start, outputStart)).length;
    start = outputStart;
    lengths.set(start, length);
  }
  return lengths;
}
