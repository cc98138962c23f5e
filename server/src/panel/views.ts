import type { MemoKey } from '../base/memo';
import { onceInSteps } from '../base/shared-steps';
import type { Steps } from '../base/steps';
import { caveatsAt } from '../diagram/caveats';
import { markdownOf } from '../diagram/markdown';
import { mermaidOf } from '../diagram/mermaid';
import { pictureOf } from '../diagram/picture';
import { planAround } from '../diagram/plan/foresight';
import { sceneOf } from '../diagram/scene';
import { describeScene } from '../diagram/text';
import type { Query } from '../flow/cache';
import type { IrFunction } from '../ir/ir';
import {
  type Choices,
  choicesAt,
  choicesKey,
  type Cursor,
  type ExportRequest,
  hasChoices,
  mostOutputCharacters,
  type Standpoint,
  startAt,
  type StartsRequest,
  type View,
  type ViewRequest,
} from '../protocol/memory';
import { EXAMPLE_INPUT, type StartList } from '../protocol/starts';
import { relativeStep } from '../protocol/stepping';
import type { Service } from '../service/service';
import { unreadIn } from '../syntax/gaps';
import { NotReached } from '../trace/run';
import type { Assumption, Doubt, Trace } from '../trace/trace';
import { attempt, attemptInSteps, InputError } from '../workspace/errors';
import { bookmarked, flipsOf, withSubject } from './bookmarks';
import { remarksOn } from './remarks';
import { canBeCalled, Starts } from './starts';
import { stepAboveLine, stepOnLine } from './steps';
import { functionFor, linesOf, lineText, refuseAsBroken, soundFunctionAt, subjectOf } from './subject';

interface Started {
  readonly trace: Trace;
  readonly start: string | undefined;
  /** Why that is not the start that was asked for. */
  readonly detour?: string;
}

/** A standpoint with its trace. Its subject is as the file is now, and its step is one of the trace's. */
interface Traced extends Started {
  readonly standpoint: Standpoint;
  /** Why a move did not go where it was asked to. */
  readonly notice?: string;
}

interface SubjectKey extends MemoKey {
  readonly service: Service;
  readonly fn: IrFunction;
}

interface TraceKey extends MemoKey {
  readonly subject: SubjectKey;
  /** Replaced by their bookmarked form, which gives the same trace. */
  choices: Choices & { from: string };
  readonly isReadInFull: boolean;
}

const scheduleNotice = 'The goroutines run here in one of the orders that Go allows.';
const mostListed = 200;

const startsQuery: Query<SubjectKey, Starts> = {
  volatile: true,
  compute: (_cache, { service, fn }) => new Starts(service, fn),
};

/** Any edit can move the lines that a trace's steps name, so it is made again after each. */
const traceQuery: Query<TraceKey, () => Steps<Started>> = {
  volatile: true,
  compute: (cache, key) => {
    const starts = cache.get(startsQuery, key.subject);
    return onceInSteps(() => startTrace(starts, key));
  },
};

function* startTrace(starts: Starts, { subject, choices }: TraceKey): Steps<Started> {
  const { values, from } = choices;
  const flipped = [...flipsOf(subject.service, choices).values()];
  function* startedAt(place: string): Steps<Started> {
    const trace = yield* starts.trace(place, { flipped, values: Object.fromEntries(values) });
    return { trace, start: canBeCalled(subject.fn) ? place : undefined };
  }
  try {
    return yield* startedAt(from);
  } catch (error) {
    // The choice stays, since the caller may only be half typed.
    if (!(error instanceof NotReached)) throw error;
    const detour = `${error.message}, so the inputs are not from there.`;
    return { ...(yield* startedAt(EXAMPLE_INPUT)), detour };
  }
}

/**
 * Answers the memory panel one step at a time. It keeps the last trace, and no other. An answer that is paused
 * must be given up at an edit. Throws InputError.
 */
export class MemoryViews {
  /** The fact cache holds a trace for as long as its key is held here. */
  private key: TraceKey | undefined;
  private subject: SubjectKey | undefined;
  private readonly drawn = new WeakSet<Trace>();

  constructor(private readonly service: Service) {}

  *view(request: ViewRequest): Steps<View> {
    const { standpoint, trace, start, detour, notice } = yield* this.destination(request);
    const index = standpoint.step;
    const { path, line, character, endLine, depth, outputLength } = trace.step(index);
    const plan = yield* planAround(trace, index, standpoint.unfolded);
    const snapshot = trace.snapshot(index, standpoint.unfolded);
    const scene = sceneOf(snapshot);
    const values = new Map(choicesAt(standpoint).values);
    const { doubts, areAll } = yield* this.doubtsOf(trace);
    const { remarks, awaitsWarnings } = yield* remarksOn(this.service, trace, standpoint, doubts);
    if (snapshot.goroutines.length > 1) remarks.push({ kind: 'notice', text: [scheduleNotice] });
    for (const text of [detour, notice]) if (text) remarks.push({ kind: 'notice', text: [text] });
    return {
      standpoint,
      name: trace.name,
      start,
      stepCount: trace.stepCount,
      position: { path, line, character, endLine },
      depth,
      sentence: trace.describe(index),
      remarks,
      awaitsWarnings,
      picture: pictureOf(scene, plan.at({ step: index, scene })),
      text: describeScene(scene),
      assumptions: itemsNear(trace.assumptions, index).map(listedAssumption),
      assumptionCount: trace.assumptions.length,
      doubts: itemsNear(doubts, index).map(listedDoubt),
      doubtCount: doubts.length,
      awaitsDoubts: !areAll,
      caveats: caveatsAt(trace, index, doubts),
      params: trace.params.map((param) => ({ ...param, value: values.get(param.name) ?? '' })),
      output: trace.output.slice(Math.max(0, outputLength - mostOutputCharacters), outputLength),
      prints: trace.output !== '',
    };
  }

  *export(request: ExportRequest): Steps<string> {
    const { standpoint, trace, start } = yield* this.traced(request.standpoint);
    if (request.format === 'markdown') {
      return yield* markdownOf(trace, { start, values: choicesAt(standpoint).values });
    }
    const doubts = yield* trace.findDoubts();
    return mermaidOf(
      sceneOf(trace.snapshot(standpoint.step, standpoint.unfolded)),
      caveatsAt(trace, standpoint.step, doubts),
    );
  }

  *traceAt(standpoint: Standpoint): Steps<Trace> {
    return (yield* this.traced(standpoint)).trace;
  }

  *starts({ subject }: StartsRequest): Steps<StartList> {
    return yield* this.startsOf(functionFor(this.service, subject)).list();
  }

  release(): void {
    this.key = this.subject = undefined;
  }

  private keyOf(fn: IrFunction): SubjectKey {
    if (this.subject?.fn !== fn) this.subject = { service: this.service, fn, memos: undefined };
    return this.subject;
  }

  private startsOf(fn: IrFunction): Starts {
    return this.service.cache.get(startsQuery, this.keyOf(fn));
  }

  /** A trace's first picture does not wait for doubts that are slow to find. */
  private *doubtsOf(trace: Trace): Steps<ReturnType<Trace['doubtsAtHand']>> {
    if (this.drawn.has(trace)) return { doubts: yield* trace.findDoubts(), areAll: true };
    this.drawn.add(trace);
    return trace.doubtsAtHand();
  }

  private *traced(requested: Standpoint): Steps<Traced> {
    const fn = functionFor(this.service, requested.subject);
    let standpoint = withSubject(requested, fn);
    const choices = { ...choicesAt(standpoint), from: startAt(standpoint) };
    if (this.key?.subject.fn !== fn || !areSame(this.key.choices, choices)) {
      const isReadInFull = unreadIn(fn.home.declaration).length === 0;
      this.key = { subject: this.keyOf(fn), choices, isReadInFull, memos: undefined };
    }
    const { key } = this;
    const started = yield* this.service.cache.get(traceQuery, key)();
    if (choicesKey(standpoint.subject) in standpoint.choices) {
      const marked = bookmarked(this.service, choicesAt(standpoint), fn, started.trace);
      key.choices = { ...marked, from: choices.from };
      standpoint = {
        ...standpoint,
        choices: { ...standpoint.choices, [choicesKey(standpoint.subject)]: marked },
      };
    }
    return atStep({ standpoint, ...started }, standpoint.step);
  }

  private *destination({ standpoint, move, picksStart = false }: ViewRequest): Steps<Traced> {
    if (move.to === 'cursor') return yield* this.atCursor(standpoint, move.cursor, picksStart);
    if (move.to === 'same') this.keepPictureWhileTyping(functionFor(this.service, standpoint.subject));
    const from = yield* this.traced(standpoint);
    const { trace } = from;
    const { step } = from.standpoint;
    if (move.to === 'step') return atStep(from, move.index);
    if (move.to === 'change') {
      const next = trace.nextChange(move.cell, step);
      return next === undefined ? { ...from, notice: 'It does not change again.' } : atStep(from, next);
    }
    const { index, notice } = relativeStep(trace, step, move.to);
    return atStep({ ...from, notice }, index);
  }

  /**
   * A line that breaks would turn the values on show into unknown ones, so neither a redraw nor the cursor on that
   * line changes the picture. Any other move goes on with the code as it is.
   */
  private keepPictureWhileTyping({ home: { declaration } }: IrFunction, cursorLine?: number): void {
    const shown = this.key?.isReadInFull ? this.key.subject.fn.home.declaration : undefined;
    if (shown?.file !== declaration.file || shown.names[0] !== declaration.names[0]) return;
    const lines = unreadIn(declaration).map(({ span }) => declaration.file.lines.lineOf(span.start));
    if (lines.some((line) => cursorLine === undefined || line === cursorLine)) refuseAsBroken(declaration);
  }

  private *atCursor(standpoint: Standpoint, cursor: Cursor, picksStart: boolean): Steps<Traced> {
    const fn = soundFunctionAt(this.service, cursor);
    if (!fn) return yield* this.traced(standpoint);
    this.keepPictureWhileTyping(fn, cursor.line);
    const isSubject = attempt(() => functionFor(this.service, standpoint.subject)) === fn;
    const from = isSubject ? undefined : yield* attemptInSteps(this.traced(standpoint));
    // A subject that is broken or gone must not keep the cursor from leaving it.
    const here = from && !(from instanceof InputError) && atLine(from, fn, cursor.line);
    if (here) return here;
    const onFunction = isSubject ? withSubject(standpoint, fn) : restarted(standpoint, fn, undefined);
    const other = yield* this.traced(
      picksStart ? yield* this.withStartFor(onFunction, fn, cursor.line) : onFunction,
    );
    return atLine(other, fn, cursor.line) ?? other;
  }

  /** It keeps the start on show, unless that misses the line and another does not. */
  private *withStartFor(standpoint: Standpoint, fn: IrFunction, line: number): Steps<Standpoint> {
    if (hasChoices(standpoint)) return standpoint;
    const shown = standpoint.start === undefined ? undefined : yield* this.traced(standpoint);
    if (!shown || shown.detour) return restarted(standpoint, fn, yield* this.startsOf(fn).best(line));
    if (stepOnLine(shown.trace, 0, fn, line) !== undefined) return standpoint;
    const start = yield* this.startsOf(fn).reaching(line);
    return start === undefined ? standpoint : restarted(standpoint, fn, start);
  }
}

function areSame(a: Choices, b: Choices): boolean {
  const [first, second] = [a, b].map(({ flipped, values, from, bookmarks = [] }) =>
    JSON.stringify([flipped, values, from, bookmarks]),
  );
  return first === second;
}

function restarted({ choices }: Standpoint, fn: IrFunction, start: string | undefined): Standpoint {
  return { subject: subjectOf(fn), step: 0, unfolded: [], choices, ...(start !== undefined && { start }) };
}

function atStep(traced: Traced, index: number): Traced {
  const step = Math.max(0, Math.min(index, traced.trace.stepCount - 1));
  return { ...traced, standpoint: { ...traced.standpoint, step } };
}

/** Undefined if the path never enters `fn`. */
function atLine(from: Traced, fn: IrFunction, line: number): Traced | undefined {
  const { trace, standpoint } = from;
  const exact = stepOnLine(trace, standpoint.step, fn, line);
  if (exact !== undefined) return atStep(from, exact);
  const { file } = fn.home.declaration;
  const isSubject = fn.name === standpoint.subject.name && file.path === standpoint.subject.path;
  if (isSubject && line === linesOf(fn).last) return atStep(from, trace.stepCount - 1);
  const above = stepAboveLine(trace, standpoint.step, fn, line);
  if (above === undefined) return undefined;
  const hasNothingToRun = /^[\s{})]*(else\s*\{\s*|default:\s*)?(\/\/.*)?$/.test(lineText(file, line));
  return {
    ...atStep(from, above),
    notice: hasNothingToRun ? undefined : `This path has no step on line ${line}.`,
  };
}

function itemsNear<Item extends { step: number }>(items: readonly Item[], index: number): Item[] {
  const past = items.filter(({ step }) => step <= index).length;
  const start = Math.max(0, Math.min(past - mostListed / 2, items.length - mostListed));
  return items.slice(start, start + mostListed);
}

function listedAssumption(assumption: Assumption): View['assumptions'][number] {
  const { path, line, character, id, step, text, flipped } = assumption;
  return { path, line, character, id, step, text, flipped };
}

function listedDoubt({ path, line, character, step, text }: Doubt): View['doubts'][number] {
  return { path, line, character, step, text };
}
