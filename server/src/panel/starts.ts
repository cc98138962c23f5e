/** The ways in which a function's trace can start, and which of them shows it best. */
import { once, remember } from '../base/memo';
import type { IrFunction } from '../ir/ir';
import { statementsOf } from '../ir/visit';
import { EXAMPLE_INPUT, isCall, type StartItem, type StartList, UNKNOWN_INPUTS } from '../protocol/starts';
import type { Service } from '../service/service';
import { type Caller, callersAmong, functionOf } from '../trace/callers';
import { entryPointOf, hasInputs } from '../trace/machine/entry-points';
import { type Effort, isWithinVisit } from '../trace/machine/lead-in';
import { NotReached, traceFunction } from '../trace/run';
import { type SeenCall, type Survey, surveyOf } from '../trace/survey';
import type { Approach, Trace, TraceOptions } from '../trace/trace';
import { attempt, InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';
import { stepOnLine } from './steps';

/** What a first picture can wait for, and what a list that the user has asked for can. Each is for all callers. */
const QUICK: Effort = { operations: 100_000, characters: 45_000 };
const THOROUGH: Effort = { operations: 2_000_000, characters: 1_500_000 };
const MOST_QUICK_CALLERS = 6;
const MOST_LISTED_CALLERS = 60;
/** One caller may use this much of what is left, so that a slow one does not shut out the rest. */
const SHARE_OF_ONE_CALLER = 0.7;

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
  private readonly quickSurveys = new Map<Caller, Survey>();
  private readonly nearbyCallers = once(() => callersAmong(filesBeside(this.service, this.fn), this.fn));
  private readonly allCallers = once(() => callersAmong(filesThatMayCall(this.service, this.fn), this.fn));
  private readonly exampleTrace = once(() => traceFunction(this.service.cache, this.fn, { example: true }));
  private readonly plainTrace = once(() => traceFunction(this.service.cache, this.fn));

  constructor(
    private readonly service: Service,
    private readonly fn: IrFunction,
  ) {}

  /** It looks only in the function's own folder, since finding the importers takes too long for a first picture. */
  best(line?: number): string {
    if (!canBeCalled(this.fn)) return UNKNOWN_INPUTS;
    const reaching = line === undefined ? undefined : this.reaching(line);
    return reaching ?? this.bestCall()?.id ?? (this.hasExample() ? EXAMPLE_INPUT : UNKNOWN_INPUTS);
  }

  /** The best of those that run a statement on the line. */
  reaching(line: number): string | undefined {
    if (!canBeCalled(this.fn) || !statementLinesOf(this.fn).has(line)) return undefined;
    const call = this.bestCall(line);
    if (call || !this.hasExample()) return call?.id;
    return stepOnLine(this.exampleTrace(), 0, this.fn, line) === undefined ? undefined : EXAMPLE_INPUT;
  }

  /** The calls in all of the user's code, in the order in which each caller makes them. */
  calls(): { calls: SeenCall[]; untried: number } {
    const callers = canBeCalled(this.fn) ? this.allCallers() : [];
    const surveys = [...this.surveys(callers.slice(0, MOST_LISTED_CALLERS), THOROUGH, new Map())];
    const untried = callers.length - surveys.filter(({ isComplete }) => isComplete).length;
    const worthOfCaller = ({ calls }: Survey): number => Math.max(...calls.map((call) => this.worthOf(call)));
    const fruitful = surveys.filter(({ calls }) => calls.length > 0);
    return {
      calls: fruitful.sort((a, b) => worthOfCaller(b) - worthOfCaller(a)).flatMap(({ calls }) => calls),
      untried,
    };
  }

  /** The same calls, one caller at a time, for a search that must pause and may stop early. */
  *callsByCaller(): Generator<{ caller: IrFunction; calls: readonly SeenCall[] }> {
    const callers = canBeCalled(this.fn) ? this.allCallers().slice(0, MOST_LISTED_CALLERS) : [];
    const unsurveyed = [...callers];
    for (const { calls } of this.surveys(callers, THOROUGH, new Map())) {
      const surveyed = unsurveyed.shift();
      const caller = surveyed && functionOf(surveyed);
      if (caller) yield { caller, calls };
    }
  }

  list(): StartList {
    const { calls, untried } = this.calls();
    const others = this.hasExample() ? [EXAMPLE_INPUT, UNKNOWN_INPUTS] : [UNKNOWN_INPUTS];
    return {
      starts: [...calls.map(itemOf), ...others.map((id) => ({ id, arguments: '', remark: '' }))],
      untried,
    };
  }

  /** Throws NotReached for a call that is not made. */
  trace(start: string, choices: Pick<TraceOptions, 'flipped' | 'values'> = {}): Trace {
    const isAsItComes = !choices.flipped?.length && Object.keys(choices.values ?? {}).length === 0;
    if (isAsItComes && !isCall(start)) {
      return start === EXAMPLE_INPUT ? this.exampleTrace() : this.plainTrace();
    }
    const inputs = isCall(start) ? { from: this.approachOf(start) } : { example: start === EXAMPLE_INPUT };
    return traceFunction(this.service.cache, this.fn, { ...choices, ...inputs });
  }

  /** A function without parameters may still read files, the network or package-level variables. */
  private hasExample(): boolean {
    if (hasInputs(this.fn)) return true;
    if (!canBeCalled(this.fn)) return false;
    const plain = this.plainTrace();
    return plain.assumptions.length + plain.doubtsAtHand().doubts.length > 0 && this.exampleTrace().isExample;
  }

  private approachOf(start: string): Approach {
    const isItsCaller = ({ id }: Caller): boolean => isWithinVisit(start, id);
    const found = this.nearbyCallers().find(isItsCaller) ?? this.allCallers().find(isItsCaller);
    if (!found) throw new NotReached(`${start} names no caller of ${this.fn.name}`);
    const caller = functionOf(found);
    if (!caller) throw new NotReached(`${found.id} has a syntax error`);
    return { caller, names: found.names, visit: start.slice(found.id.length) };
  }

  /** A function without inputs is shown as well on its own as by a call that is in doubt. */
  private bestCall(line?: number): SeenCall | undefined {
    const isFit = (call: SeenCall): boolean =>
      (hasInputs(this.fn) ? isTrustworthy(call) : isExact(call)) &&
      (line === undefined || call.lines.has(line));
    const fit: SeenCall[] = [];
    const callers = this.nearbyCallers().slice(0, MOST_QUICK_CALLERS);
    for (const { calls } of this.surveys(callers, QUICK, this.quickSurveys)) {
      fit.push(...calls.filter(isFit));
      if (fit.some((call) => isExact(call) && this.coverageOf(call) > 0.5)) break;
    }
    return fit.sort((a, b) => this.worthOf(b) - this.worthOf(a))[0];
  }

  private *surveys(callers: readonly Caller[], total: Effort, known: Map<Caller, Survey>): Generator<Survey> {
    let { operations, characters } = total;
    for (const caller of callers) {
      if (operations <= 0 || characters <= 0) return;
      const allowance = {
        operations: operations * SHARE_OF_ONE_CALLER,
        characters: characters * SHARE_OF_ONE_CALLER,
      };
      const survey = remember(known, caller, () => surveyOf(this.service.cache, this.fn, caller, allowance));
      operations -= survey.effort.operations;
      characters -= survey.effort.characters;
      yield survey;
    }
  }

  private worthOf(call: SeenCall): number {
    const { ending, areKnown, stepCount } = call;
    const fault = ending ? Number(ending.panics) * COST_OF_PANIC : COST_OF_NO_END;
    const certainty = (Number(isExact(call)) + Number(areKnown)) * WORTH_OF_EXACTNESS;
    const awkwardness = Math.abs(Math.log2(Math.max(1, stepCount) / HANDY_STEPS)) * COST_OF_DOUBLED_LENGTH;
    return certainty + this.coverageOf(call) - fault - awkwardness;
  }

  private coverageOf({ lines }: SeenCall): number {
    const all = statementLinesOf(this.fn);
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
