import type { Steps } from '../../base/steps';
import type { Sentence } from '../../protocol/snapshot';
import type { Node } from '../../syntax/ast';
import { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import type { Shape, Shapes } from '../memory/shape';
import { type Origin, type Site, Unknown, type Val } from '../memory/value';
import { Assumptions } from './assumptions';
import { Budget, ENTRY_BYTES, count, limit, MAX_COUNTED_STEPS, MAX_STEPS } from './budget';
import type { Call } from './callable';
import { isInCountedLoop } from './counted-loops';
import { Doubts } from './doubts';
import { type GoFrame, nearestShown } from './frame';
import type { Globals } from './globals';
import type { Happening, StepEvent, StepRecord } from './journal';
import { LeadIn, type Route } from './lead-in';
import { OpenChoices, type Topic } from './open-choices';
import type { Program } from './program';
import { Scheduler } from './scheduler';
import type { Watch } from './watch';

/** Where a model makes an object. */
export const LIBRARY_SITE: Site = { kind: 'made' };

/** What tells one run of a function from another. */
export interface Plan {
  /** The assumptions that the user has flipped. */
  readonly flipped: ReadonlySet<string>;
  /** Those whose usual outcome leads nowhere, so that the other is the default. */
  readonly detours: ReadonlySet<string>;
  /** Which way to make the choices that Go leaves open. The trace that is shown has 0. */
  readonly variant: number;
  /** The only choices that are made that way. By default all are. */
  readonly varied?: OpenChoices;
  readonly mostSteps: number;
  /** In operations, if fewer than usual are allowed. */
  readonly mostWork?: number;
  /** For a run that starts in a caller of the subject. */
  readonly route?: Route;
  readonly watch?: Watch;
}

/** Invents the inputs that turn up as a path runs. Each method gives undefined where it has nothing to offer. */
export interface ExampleSource {
  /** Something has been invented. */
  readonly isUsed: boolean;
  /** The results of a call, asked before it is entered and again if it is given up. `name` is the user's for it. */
  answer(call: Call, name: string, isGivenUp: boolean): readonly Val[] | undefined;
  /** For a package-level variable that has no initialiser. */
  global(shape: Shape, name: string): Val | undefined;
}

/** The state of one run of a program. */
export class Machine {
  readonly shapes: Shapes;
  readonly budget: Budget;
  readonly scheduler = new Scheduler(this);
  readonly assumptions: Assumptions;
  readonly globals: Globals;
  readonly leadIn: LeadIn | undefined;
  readonly steps: StepRecord[] = [];
  /** The index of the current step. */
  now = ALWAYS;
  /** One character for each byte. */
  output = '';
  doubts = new Doubts();
  readonly choices = new OpenChoices();
  /** Set if inputs are to be invented. */
  example: ExampleSource | undefined;
  /** Calls of the user's code that could not be followed while a package was initialised. */
  ownCallsGivenUp = 0;
  /** What has to be done before the running goroutine moves again. */
  setUp: Steps<void> | undefined;
  workBeforeStep = 0;
  /** Those that ran, past the budget, just before the last step. */
  stepsLeftOut = 0;
  /** What models remember about an object. */
  readonly notes = new Map<object, unknown>();
  private serial = 0;

  constructor(
    readonly program: Program,
    private readonly plan: Plan,
    makeGlobals: (machine: Machine) => Globals,
  ) {
    this.shapes = program.shapes;
    this.budget = new Budget(plan.mostWork);
    this.assumptions = new Assumptions(this, plan);
    this.globals = makeGlobals(this);
    this.leadIn = plan.route && new LeadIn(this, plan.route);
  }

  get watch(): Watch | undefined {
    return this.plan.watch;
  }

  /** A caller is running, and the call that the trace shows has not begun. */
  get isLeadingIn(): boolean {
    return this.leadIn !== undefined && this.leadIn.shown === undefined;
  }

  /** The running code is the user's, so that an assumption can be put to them. */
  get isShown(): boolean {
    return this.scheduler.current.top?.shown ?? false;
  }

  /** Call at a choice that Go leaves open. Other runs make it differently, to see if the output changes. */
  choose(alternatives = 1, topic: Topic = 'other'): number {
    const { variant, varied } = this.plan;
    const choice = { topic, statement: this.steps[this.now]?.node, step: this.now };
    this.choices.add(choice);
    this.choices.alternatives = Math.max(this.choices.alternatives, alternatives);
    return !varied || varied.has(choice) ? variant : 0;
  }

  /** Makes the trace inexact. The user reads the sentence at the current step. */
  distrust(...why: Sentence): void {
    this.doubts.raise(why, this.now, false);
  }

  /** The same, for what the step's own sentence or picture shows, so that the user is not told twice. */
  distrustEvidently(...why: Sentence): void {
    this.doubts.raise(why, this.now, true);
  }

  unknown(shape: Shape, source = 'unknown'): Unknown {
    return new Unknown(shape, source);
  }

  nextSerial(): number {
    return ++this.serial;
  }

  origin(site: Site): Origin {
    return { site, serial: ++this.serial, born: this.now };
  }

  allocate(shape: Shape, site: Site, value: Val): Cell {
    return Cell.root(shape, this.origin(site), value);
  }

  /** Allocates what takes room in a container too, such as an entry of a map. */
  allocateCounted(shape: Shape, site: Site, value: Val): Cell {
    this.budget.reserve(ENTRY_BYTES);
    return this.allocate(shape, site, value);
  }

  print(bytes: string): void {
    this.budget.reserve(bytes.length * 16);
    this.output += bytes;
  }

  beginStep(kind: StepRecord['kind'], frame: GoFrame, node: Node): void {
    const { mostSteps } = this.plan;
    if (this.isLeadingIn) {
      this.leadIn?.pass(frame, node);
    } else if (this.steps.length < mostSteps) {
      this.now = this.steps.length;
      this.steps.push({ kind, frame, node, outputStart: this.output.length, last: undefined });
    } else if (this.stepsLeftOut > 0 || (mostSteps === MAX_STEPS && isInCountedLoop(frame))) {
      // Each further step takes the place of the last, which so ends up as the real last step.
      if (mostSteps + this.stepsLeftOut >= MAX_COUNTED_STEPS) {
        throw limit(
          `The trace stops here, after ${count(MAX_COUNTED_STEPS)} steps. The rest is too long to follow.`,
        );
      }
      this.stepsLeftOut++;
      this.steps[this.now] = { kind, frame, node, outputStart: this.output.length, last: undefined };
    } else {
      throw limit(`The trace stops here, after ${count(mostSteps)} steps. This may never end.`);
    }
    this.workBeforeStep = this.budget.work;
    if (frame.position.value !== node) frame.position.set(node, this.now);
    const { shownTop } = frame.goroutine;
    if (shownTop.value !== frame) shownTop.set(frame, this.now);
  }

  /** Starts a step that carries on with the innermost shown statement of the running goroutine. */
  resumeStep(): void {
    const frame = nearestShown(this.scheduler.current.top);
    const node = frame?.position.value;
    if (frame && node) this.beginStep('resume', frame, node);
  }

  /** Notes what the user's own code does. */
  record(happening: Happening): void {
    if (this.isShown) this.recordAlways(happening);
  }

  /** Notes what matters even if library code does it. */
  recordAlways(happening: Happening): void {
    const step = this.steps[this.now];
    if (step?.frame.goroutine !== this.scheduler.current) return;
    const event: StepEvent = happening;
    event.earlier = step.last;
    step.last = event;
  }
}
