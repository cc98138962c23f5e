/** What one path did at the places that a warning names. */
import type { Finding } from '../../rules/finding';
import { contains } from '../../syntax/walk';
import type { GoFrame } from '../../trace/machine/frame';
import { eventsOf, type Happening, type StepRecord } from '../../trace/machine/journal';
import type { Machine } from '../../trace/machine/machine';
import type { Sighting, SourceSpan } from '../../trace/machine/watch';
import { spanOfStep } from '../../trace/view/positions';

/** Of one place. A fault that a loop repeats shows in its first turns. */
const mostVisits = 100;

/** One run of the statement at a place, with the calls that it makes. */
export interface Visit {
  readonly frame: GoFrame;
  readonly first: number;
  readonly last: number;
}

/** Gives each step at which the path shows the warning's fault. */
export type Judge = (evidence: Evidence) => Iterable<number>;

export class Evidence {
  /** Those of the warning's own statement. */
  readonly visits: readonly Visit[];

  constructor(
    readonly finding: Finding,
    readonly machine: Machine,
    private readonly sightings: readonly Sighting[],
  ) {
    this.visits = this.visitsOf(finding);
  }

  visitsOf(place: SourceSpan | undefined): Visit[] {
    const visits: Visit[] = [];
    if (!place) return visits;
    for (const [first, record] of this.machine.steps.entries()) {
      if (record.kind === 'resume' || !runs(record, place)) continue;
      if (visits.push({ frame: record.frame, first, last: this.endOf(first, record) }) >= mostVisits) break;
    }
    return visits;
  }

  /** What the statement itself evaluated. */
  seenIn({ frame, first, last }: Visit): Sighting[] {
    return this.sightings.filter((seen) => seen.frame === frame && first <= seen.step && seen.step <= last);
  }

  /** What it evaluated of the warning's own expression, and of the parts of that. */
  seenWithin(visit: Visit): Sighting[] {
    return this.seenIn(visit).filter(({ expression }) => contains(this.finding.node, expression.node));
  }

  /** The value of the warning's expression. If that is none, as with a statement or a new name, those around it. */
  valuesIn(visit: Visit): Sighting[] {
    const within = this.seenWithin(visit);
    const whole = within.filter(({ expression }) => contains(expression.node, this.finding.node));
    if (whole.length > 0) return whole;
    return within.length > 0 ? within : this.seenIn(visit);
  }

  *eventsIn({ first, last }: Omit<Visit, 'frame'>): Generator<{ step: number; event: Happening }> {
    for (let step = first; step <= last; step++) {
      const record = this.machine.steps[step];
      for (const event of record ? eventsOf(record) : []) yield { step, event };
    }
  }

  /** A call that was not entered makes memory unknown, which is no sign that it wrote there. */
  forgetsAt(step: number): boolean {
    return [...this.eventsIn({ first: step, last: step })].some(
      ({ event }) => event.kind === 'call' && event.forgot,
    );
  }

  /** The names of the calls that the trace could not follow. */
  skippedIn(visit: Visit): string[] {
    return [...this.eventsIn(visit)].flatMap(({ event }) =>
      event.kind === 'call' && (event.how === 'skipped' || event.isInvented) ? [event.name] : [],
    );
  }

  /** The last step that the frame takes. */
  endOfCall(frame: GoFrame): number {
    return this.machine.steps.findLastIndex((record) => record.frame === frame);
  }

  private endOf(first: number, { frame, node }: StepRecord): number {
    const { steps } = this.machine;
    let last = first;
    for (let index = first + 1; index < steps.length; index++) {
      const next = steps[index];
      if (next?.frame.goroutine !== frame.goroutine) continue;
      const carriesOn = next.frame === frame && next.kind === 'resume' && next.node === node;
      if (!carriesOn && next.frame.shownDepth <= frame.shownDepth) break;
      last = index;
    }
    return last;
  }
}

/** A statement that holds a func literal does not run the literal's code. */
function runs(record: StepRecord, { file, node }: SourceSpan): boolean {
  const { fn } = record.frame.instance;
  if (fn.home.declaration.file !== file) return false;
  const clauses = record.node.kind === 'SelectStmt' ? record.node.clauses : [];
  const spans = [spanOfStep(record), ...clauses.flatMap(({ communication }) => communication ?? [])];
  if (!spans.some(({ start, end }) => start <= node.start && node.start < end)) return false;
  if (record.kind === 'entry') return node.start < bodyStartOf(record);
  return !fn.closures.some(({ literal }) => literal && contains(literal.body, node));
}

function bodyStartOf({ frame: { instance } }: StepRecord): number {
  const { literal, home } = instance.fn;
  return (literal?.body ?? home.declaration.body())?.start ?? 0;
}

export function stepIfAny(step: number | undefined): number[] {
  return step === undefined ? [] : [step];
}
