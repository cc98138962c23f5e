/** The ways in which a function's trace can start, and which of them shows it best. */
import { interruptibly } from '../base/interruption';
import { once } from '../base/memo';
import { onceInSteps } from '../base/shared-steps';
import type { Steps } from '../base/steps';
import type { IrFunction } from '../ir/ir';
import { statementsOf } from '../ir/visit';
import { EXAMPLE_INPUT, isCall, type StartItem, type StartList, UNKNOWN_INPUTS } from '../protocol/starts';
import type { Service } from '../service/service';
import { type Caller, callersAmong, functionOf } from '../trace/callers';
import { entryPointOf, hasInputs } from '../trace/machine/entry-points';
import { type Effort, isWithinVisit } from '../trace/machine/lead-in';
import { NotReached, traceFunction } from '../trace/run';
import { type SeenCall, type Rehearsal, Rehearser } from '../trace/rehearsal';
import type { Approach, Trace, TraceOptions } from '../trace/trace';
import { attempt, InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';
import { stepOnLine } from './steps';

/** What a first picture can wait for, and what a list that the user has asked for can. Each is for all callers. */
const QUICK: Effort = { operations: 100_000, characters: 45_000 };
const THOROUGH: Effort = { operations: 2_000_000, characters: 1_500_000 };
const MOST_QUICK_CALLERS = 6;
const MOST_LISTED_CALLERS = 60;

/** A call that rests on more guesses shows less than an example does. */
const MOST_ASSUMED = 6;

const WORTH_OF_EXACTNESS = 1;
const COST_OF_PANIC = 0.6;
const COST_OF_NO_END = 2;
/** Stepping through more is a chore, and fewer show too little. */
const HANDY_STEPS = 30;
const COST_OF_DOUBLED_LENGTH = 0.06;

/** It holds the results of runs, so it must be dropped at any edit. */
export class Starts {
  private readonly quickRehearsals = new Map<Caller, Rehearsal>();
  private readonly statementLines = once(() => statementLinesOf(this.fn));
  private readonly nearbyCallers = onceInSteps(() => this.callersIn(filesBeside));
  private readonly allCallers = onceInSteps(() => this.callersIn(filesThatMayCall));
  private readonly exampleTrace = onceInSteps(() =>
    traceFunction(this.service.cache, this.fn, { example: true }),
  );
  private readonly plainTrace = onceInSteps(() => traceFunction(this.service.cache, this.fn));

  constructor(
    private readonly service: Service,
    private readonly fn: IrFunction,
  ) {}

  /** It looks only in the function's own folder, since finding the importers takes too long for a first picture. */
  *best(line?: number): Steps<string> {
    if (!canBeCalled(this.fn)) return UNKNOWN_INPUTS;
    const reaching = line === undefined ? undefined : yield* this.reaching(line);
    const found = reaching ?? (yield* this.bestCall())?.id;
    return found ?? ((yield* this.hasExample()) ? EXAMPLE_INPUT : UNKNOWN_INPUTS);
  }

  /** The best of those that run a statement on the line. */
  *reaching(line: number): Steps<string | undefined> {
    if (!canBeCalled(this.fn) || !this.statementLines().has(line)) return undefined;
    const call = yield* this.bestCall(line);
    if (call || !(yield* this.hasExample())) return call?.id;
    const example = yield* this.exampleTrace();
    return stepOnLine(example, 0, this.fn, line) === undefined ? undefined : EXAMPLE_INPUT;
  }

  /** The calls in all of the user's code, in the order in which each caller makes them. */
  *calls(): Steps<{ calls: SeenCall[]; untried: number }> {
    const rehearsals: Rehearsal[] = [];
    const { callers, pending } = yield* this.thoroughly();
    for (const { steps } of pending) rehearsals.push(yield* steps);
    const untried = callers.length - rehearsals.filter(({ isComplete }) => isComplete).length;
    const worthOfCaller = ({ calls }: Rehearsal): number =>
      Math.max(...calls.map((call) => this.worthOf(call)));
    const fruitful = rehearsals.filter(({ calls }) => calls.length > 0);
    return {
      calls: fruitful.sort((a, b) => worthOfCaller(b) - worthOfCaller(a)).flatMap(({ calls }) => calls),
      untried,
    };
  }

  /** The same calls, one caller at a time, for a search that may stop early. Undefined is a pause. */
  *callsByCaller(): Generator<{ caller: IrFunction; calls: readonly SeenCall[] } | undefined> {
    for (const next of (yield* pausing(this.thoroughly())).pending) {
      const { calls } = yield* pausing(next.steps);
      const caller = calls.length > 0 ? functionOf(next.caller) : undefined;
      yield caller && { caller, calls };
    }
  }

  *list(): Steps<StartList> {
    const { calls, untried } = yield* this.calls();
    const others = (yield* this.hasExample()) ? [EXAMPLE_INPUT, UNKNOWN_INPUTS] : [UNKNOWN_INPUTS];
    return {
      starts: [...calls.map(itemOf), ...others.map((id) => ({ id, arguments: '', remark: '' }))],
      untried,
    };
  }

  /** Throws NotReached for a call that is not made. */
  *trace(start: string, choices: Pick<TraceOptions, 'flipped' | 'values'> = {}): Steps<Trace> {
    const isAsItComes = !choices.flipped?.length && Object.keys(choices.values ?? {}).length === 0;
    if (isAsItComes && !isCall(start)) {
      return yield* start === EXAMPLE_INPUT ? this.exampleTrace() : this.plainTrace();
    }
    const inputs = isCall(start)
      ? { from: yield* this.approachOf(start) }
      : { example: start === EXAMPLE_INPUT };
    return yield* traceFunction(this.service.cache, this.fn, { ...choices, ...inputs });
  }

  /** The rehearsals share one effort, so they are to be taken in order. */
  private *thoroughly(): Steps<{
    callers: Caller[];
    pending: { caller: Caller; steps: Steps<Rehearsal> }[];
  }> {
    const callers = canBeCalled(this.fn) ? yield* this.allCallers() : [];
    const rehearser = new Rehearser(this.service.cache, this.fn, THOROUGH);
    const pending = callers
      .slice(0, MOST_LISTED_CALLERS)
      .map((caller) => ({ caller, steps: rehearser.rehearse(caller) }));
    return { callers, pending };
  }

  private *callersIn(filesFor: (service: Service, fn: IrFunction) => PackageFile[]): Steps<Caller[]> {
    const files = yield* interruptibly(() => filesFor(this.service, this.fn));
    return yield* callersAmong(files, this.fn);
  }

  /** A function without parameters may still read files, the network or package-level variables. */
  private *hasExample(): Steps<boolean> {
    if (hasInputs(this.fn)) return true;
    if (!canBeCalled(this.fn)) return false;
    const plain = yield* this.plainTrace();
    if (plain.assumptions.length + plain.doubtsAtHand().doubts.length === 0) return false;
    return (yield* this.exampleTrace()).isExample;
  }

  private *approachOf(start: string): Steps<Approach> {
    const isItsCaller = ({ id }: Caller): boolean => isWithinVisit(start, id);
    const found =
      (yield* this.nearbyCallers()).find(isItsCaller) ?? (yield* this.allCallers()).find(isItsCaller);
    if (!found) throw new NotReached(`${start} names no caller of ${this.fn.name}`);
    const caller = functionOf(found);
    if (!caller) throw new NotReached(`${found.id} has a syntax error`);
    return { caller, names: found.names, visit: start.slice(found.id.length) };
  }

  /** A function without inputs is shown as well on its own as by a call that is in doubt. */
  private *bestCall(line?: number): Steps<SeenCall | undefined> {
    const isFit = (call: SeenCall): boolean =>
      (hasInputs(this.fn) ? isTrustworthy(call) : isExact(call)) &&
      (line === undefined || call.lines.has(line));
    const fit: SeenCall[] = [];
    const callers = yield* this.nearbyCallers();
    const rehearser = new Rehearser(this.service.cache, this.fn, QUICK, this.quickRehearsals);
    for (const caller of callers.slice(0, MOST_QUICK_CALLERS)) {
      const { calls } = yield* rehearser.rehearse(caller);
      fit.push(...calls.filter(isFit));
      if (fit.some((call) => isExact(call) && this.coverageOf(call) > 0.5)) break;
    }
    return fit.sort((a, b) => this.worthOf(b) - this.worthOf(a))[0];
  }

  private worthOf(call: SeenCall): number {
    const { ending, areKnown, stepCount } = call;
    const fault = ending ? Number(ending.panics) * COST_OF_PANIC : COST_OF_NO_END;
    const certainty = (Number(isExact(call)) + Number(areKnown)) * WORTH_OF_EXACTNESS;
    const awkwardness = Math.abs(Math.log2(Math.max(1, stepCount) / HANDY_STEPS)) * COST_OF_DOUBLED_LENGTH;
    return certainty + this.coverageOf(call) - fault - awkwardness;
  }

  private coverageOf({ lines }: SeenCall): number {
    const all = this.statementLines();
    return all.size === 0 ? 1 : [...all].filter((line) => lines.has(line)).length / all.size;
  }
}

/** `main`, a test and bare statements start on their own. */
export function canBeCalled(fn: IrFunction): boolean {
  return fn.literal !== undefined || (fn.func !== undefined && !entryPointOf(fn));
}

/** A path of guesses that ends badly may have been led there by them. */
function isTrustworthy({ areKnown, assumed, ending }: SeenCall): boolean {
  return areKnown && assumed <= (ending?.panics === false ? MOST_ASSUMED : 0);
}

function isExact({ ending }: SeenCall): boolean {
  return ending?.isDoubted === false;
}

function* pausing<Result>(steps: Steps<Result>): Generator<undefined, Result> {
  let next = steps.next();
  for (; !next.done; next = steps.next()) yield undefined;
  return next.value;
}

function itemOf(call: SeenCall): StartItem {
  const { id, argumentsText, ending, stepCount } = call;
  const length = `${ending ? '' : 'over '}${stepCount.toLocaleString('en')} ${stepCount === 1 ? 'step' : 'steps'}`;
  const remarks = [length, ending?.panics && 'panics', ending?.isDoubted && 'not exact'];
  return { id, arguments: argumentsText, remark: remarks.filter(Boolean).join(', ') };
}

function statementLinesOf(fn: IrFunction): ReadonlySet<number> {
  const { lines } = fn.home.declaration.file;
  return new Set(statementsOf(fn).map(({ start }) => lines.lineOf(start)));
}

/** Its package with its tests, and the external tests. */
function filesBeside({ workspace }: Service, { home: { pkg, declaration } }: IrFunction): PackageFile[] {
  const own = new Set([declaration.file, ...pkg.files, ...pkg.testFiles()]);
  const paths = attempt(() => workspace.expand([pkg.directory], pkg.directory, () => undefined));
  const external = (paths instanceof InputError ? [] : paths)
    .filter((path) => path.endsWith('_test.go'))
    .map((path) => attempt(() => workspace.file(path)))
    .filter((at): at is PackageFile => !(at instanceof InputError) && at.pkg.name === `${pkg.name}_test`);
  return [...[...own].map((file) => ({ pkg, file })), ...external];
}

function filesThatMayCall(service: Service, fn: IrFunction): PackageFile[] {
  const { pkg } = fn.home;
  const importers = pkg.dependents().filter(({ directory }) => directory !== pkg.directory);
  const elsewhere = importers.flatMap((importer) =>
    [...importer.files, ...importer.testFiles()].map((file) => ({ pkg: importer, file })),
  );
  return [...filesBeside(service, fn), ...elsewhere];
}
