/** Looks for a path on which a warning comes true. */
import { remember } from '../base/memo';
import type { Steps } from '../base/steps';
import type { IrFunction } from '../ir/ir';
import { choicesKey, type Standpoint, type Warning } from '../protocol/memory';
import { EXAMPLE_INPUT, UNKNOWN_INPUTS } from '../protocol/starts';
import type { Finding } from '../rules/finding';
import { FileCheck } from '../service/check';
import type { Service } from '../service/service';
import { hasInputs } from '../trace/machine/entry-points';
import type { Assumption } from '../trace/trace';
import { attemptInSteps, InputError } from '../workspace/errors';
import { canComeTrue, judge, type Verdict } from './faults/judges';
import { canBeCalled, Starts } from './starts';
import { functionAtCursor, subjectOf } from './subject';
import { turningsOf } from './turnings';

const mostPaths = 40;
/** Once so many paths have run the line without the fault, other branches seldom bring it about. */
const mostHarmlessPaths = 16;
/** Of all paths together. */
const mostWork = 2_000_000;
const workOfStep = 10;
const mostCallers = 4;
const mostCallsOfOneCaller = 3;
const mostFlipsOfOnePath = 16;
/** In turnings passed. A flip that brings the path to one more is worth following up. */
const costOfFlip = 0.9;
const costOfRank = 0.5;

/** A function to trace, and how. */
interface Path {
  readonly fn: IrFunction;
  readonly from: string;
  readonly flipped: readonly string[];
}

interface Branching extends Path {
  /** Those with a higher one are tried first. */
  readonly promise: number;
}

/** Throws InputError, with a sentence for the user, if there is no path to show. */
export function* demonstrate(service: Service, warning: Warning): Steps<Standpoint> {
  const fn = functionAtCursor(service, warning);
  if (!fn) throw new InputError('This code runs before main does, where a trace has no steps to show.');
  const check = new FileCheck(service, warning.path);
  yield* check.prepare(fn.home.declaration);
  const finding = findingFor(check.findingsIn(fn.home.declaration), warning);
  if (!finding) throw new InputError('This warning is gone.');
  if (!canComeTrue(finding)) {
    throw new InputError(
      `No run shows ${finding.rule}: it is about code that does not compile, or is advice.`,
    );
  }
  const { path, step } = yield* new Search(service, fn, finding).run();
  const subject = subjectOf(path.fn);
  const choices = { [choicesKey(subject)]: { from: path.from, flipped: [...path.flipped], values: [] } };
  return { subject, step, unfolded: [], choices, warning: { ...warning, name: fn.name } };
}

/** The nearest of its rule, since an edit may have moved it. */
export function findingFor(findings: readonly Finding[], warning: Warning): Finding | undefined {
  const distance = ({ file: { lines }, node }: Finding): number => {
    const line = Math.min(warning.line, lines.count);
    return Math.abs(node.start - lines.startOf(line) - (warning.character ?? 0));
  };
  return findings.filter(({ rule }) => rule === warning.rule).sort((a, b) => distance(a) - distance(b))[0];
}

class Search {
  private readonly starts = new Map<IrFunction, Starts>();
  private readonly branchings: Branching[] = [];
  private readonly verdicts: Verdict[] = [];
  private readonly tried = new Set<string>();
  private readonly isTurning: (assumption: Assumption) => boolean;
  private work = 0;

  constructor(
    private readonly service: Service,
    private readonly fn: IrFunction,
    private readonly finding: Finding,
  ) {
    this.isTurning = turningsOf(fn, finding);
  }

  *run(): Steps<{ path: Path; step: number }> {
    for (const path of this.paths()) {
      yield;
      if (this.isSpent()) break;
      const step = path && (yield* this.follow(path));
      if (path && step !== undefined) return { path, step };
    }
    throw new InputError(this.whyNotFound());
  }

  /** Real values come before invented ones, and the usual branches before others. Undefined is a pause. */
  private *paths(): Generator<Path | undefined> {
    const enclosing: IrFunction[] = [];
    for (let fn: IrFunction | undefined = this.fn; fn; fn = fn.parent) enclosing.push(fn);
    const functions = enclosing.filter((fn) => fn.func ?? fn.literal);
    yield* this.pathsFromCallers(functions.at(-1) ?? this.fn);
    for (const fn of functions.toReversed()) yield* onItsOwn(fn);
    while (this.branchings.length > 0) {
      yield this.branchings.sort((a, b) => b.promise - a.promise).shift();
    }
  }

  /** A fault may show only after the call has returned, so the whole of a caller is a path too. */
  private *pathsFromCallers(fn: IrFunction): Generator<Path | undefined> {
    let callers = 0;
    for (const found of this.startsOf(fn).callsByCaller()) {
      yield undefined;
      if (!found) continue;
      const { caller, calls } = found;
      const line = this.finding.file.lines.lineOf(this.finding.node.start);
      const likeliest = calls.toSorted((a, b) => Number(b.lines.has(line)) - Number(a.lines.has(line)));
      for (const { id } of likeliest.slice(0, mostCallsOfOneCaller)) yield { fn, from: id, flipped: [] };
      yield* onItsOwn(caller);
      if (++callers >= mostCallers) return;
    }
  }

  private *follow(path: Path): Steps<number | undefined> {
    const { fn, from, flipped } = path;
    const key = JSON.stringify([subjectOf(fn), from, flipped.toSorted()]);
    if (this.tried.has(key)) return undefined;
    this.tried.add(key);
    const trace = yield* attemptInSteps(this.startsOf(fn).trace(from, { flipped }));
    if (trace instanceof InputError) return undefined;
    yield;
    const verdict = yield* judge(trace, this.finding);
    this.verdicts.push(verdict);
    this.work += Math.max(verdict.work, trace.stepCount * workOfStep);
    this.branchOff(path, trace.assumptions, verdict);
    return verdict.steps[0];
  }

  /** A path that missed the warning's line most likely left the way to it at its last turning. */
  private branchOff(path: Path, assumptions: readonly Assumption[], { isReached }: Verdict): void {
    const turnings = assumptions.filter(this.isTurning);
    const progress = new Set(turnings.map(({ line, character }) => `${line}:${character}`)).size;
    const others = assumptions.filter((assumption) => !this.isTurning(assumption));
    const open = [...turnings.toReversed(), ...others].filter(({ flipped }) => !flipped);
    for (const [rank, { id }] of open.slice(0, mostFlipsOfOnePath).entries()) {
      const promise = progress + Number(isReached) - path.flipped.length * costOfFlip - rank * costOfRank;
      this.branchings.push({ ...path, flipped: [...path.flipped, id], promise });
    }
  }

  private isSpent(): boolean {
    const harmless = this.verdicts.filter(({ isReached }) => isReached).length;
    return this.verdicts.length >= mostPaths || harmless >= mostHarmlessPaths || this.work >= mostWork;
  }

  private startsOf(fn: IrFunction): Starts {
    return remember(this.starts, fn, () => new Starts(this.service, fn));
  }

  private whyNotFound(): string {
    const { file, node } = this.finding;
    const line = file.lines.lineOf(node.start);
    const skipped = this.verdicts.find((verdict) => verdict.skipped)?.skipped;
    let why = `None that it tried reaches line ${line}.`;
    if (skipped) why = `It cannot follow the call of ${skipped} on line ${line}.`;
    else if (this.verdicts.some(({ isReached }) => isReached)) {
      why = `Line ${line} runs, but nothing goes wrong: that may take other values or later calls.`;
    }
    return `Pointee found no path on which this goes wrong. ${why}`;
  }
}

function onItsOwn(fn: IrFunction): Path[] {
  const inputs = canBeCalled(fn) && hasInputs(fn) ? [EXAMPLE_INPUT, UNKNOWN_INPUTS] : [UNKNOWN_INPUTS];
  return inputs.map((from) => ({ fn, from, flipped: [] }));
}
