/** Moves through a recording as the server moves through a trace. It knows no DOM. */
import {
  mostOutputCharacters,
  type Move,
  type Remark,
  type View,
} from '../../../../server/src/protocol/memory';
import type { RecordedStep, Recording } from '../../../../server/src/protocol/recording';
import type { Sentence } from '../../../../server/src/protocol/snapshot';
import { type Course, relativeStep } from '../../../../server/src/protocol/stepping';

export class Playhead {
  /** The steps of the trace that the recording has. A _place_ is an index of this. */
  readonly stops: number[];
  private readonly course: Course;
  private readonly output: string;
  private readonly outputEnds: number[] = [];
  private place: number;
  private notice: string | undefined;

  constructor(private readonly recording: Recording) {
    const { steps, opening } = recording;
    this.stops = steps.map(({ view }) => view.standpoint.step);
    this.place = this.stops.indexOf(opening);
    this.output = steps.map(({ view }) => view.output).join('');
    for (const { view } of steps) this.outputEnds.push((this.outputEnds.at(-1) ?? 0) + view.output.length);
    this.course = {
      stepCount: steps.length,
      step: (place) => ({ goroutine: this.at(place).goroutine, depth: this.at(place).view.depth }),
    };
  }

  current(): RecordedStep {
    const { view, ...rest } = this.at(this.place);
    const notices = [this.gapNotice(), this.notice].flatMap((text): Remark[] =>
      text ? [{ kind: 'notice', text: [text] }] : [],
    );
    const whole: View = {
      ...view,
      remarks: [...view.remarks, ...notices],
      output: this.printed(),
    };
    return { view: whole, ...rest };
  }

  move(move: Move): void {
    this.notice = undefined;
    if (move.to === 'step') this.goTo(move.index);
    else if (move.to === 'change') this.goToChange(move.cell);
    else if (move.to === 'cursor') this.goToLine(move.cursor.path, move.cursor.line);
    else ({ index: this.place, notice: this.notice } = relativeStep(this.course, this.place, move.to));
  }

  /** Says something at this step, until the next move. */
  say(notice: string): void {
    this.notice = notice;
  }

  /** Empty if the recording has every step. */
  omission(): Sentence {
    const { stepCount } = this.at(0).view;
    if (this.stops.length === stepCount) return [];
    const firsts = this.stops.filter((step, place) => this.stops[place - 1] !== step - 1);
    const lasts = this.stops.filter((step, place) => this.stops[place + 1] !== step + 1);
    const runs = firsts.map((first, index) => runText(first, lasts[index] ?? first));
    return [`To stay small, this page has only steps ${new Intl.ListFormat('en').format(runs)}.`];
  }

  private goTo(step: number, lead = 'Step'): void {
    const place = this.stops.indexOf(step);
    if (place >= 0) this.place = place;
    else this.notice = `${lead} ${stepText(step)} is not in this page.`;
  }

  private goToChange(cellId: string): void {
    const { step } = this.at(this.place).view.standpoint;
    const next = this.recording.changes[cellId]?.find((change) => change > step);
    if (next === undefined) this.notice = 'It does not change again.';
    else this.goTo(next, 'Its next change at step');
  }

  /** The next time that the line runs, or else the first. */
  private goToLine(path: string, line: number): void {
    const places = this.recording.steps.flatMap(({ view: { position } }, place) =>
      position.path === path && position.line === line ? [place] : [],
    );
    const next = places.find((place) => place > this.place) ?? places[0];
    if (next === undefined) this.notice = `This page has no step on line ${line}.`;
    else this.place = next;
  }

  private printed(): string {
    const end = this.outputEnds[this.place] ?? 0;
    if (end < mostOutputCharacters) return this.output.slice(0, end);
    const kept = this.output.slice(end - mostOutputCharacters, end);
    return `[These are the last ${mostOutputCharacters.toLocaleString('en')} characters.]\n${kept}`;
  }

  private gapNotice(): string | undefined {
    const [before, here] = [this.stops[this.place - 1], this.stops[this.place]];
    if (before === undefined || here === undefined || here === before + 1) return undefined;
    const count = here - before - 1;
    const steps = count === 1 ? 'step' : `${count.toLocaleString('en')} steps`;
    return `This page leaves out the ${steps} before this one.`;
  }

  private at(place: number): RecordedStep {
    const step = this.recording.steps[place];
    if (!step) throw new RangeError(`The recording has no place ${place}.`);
    return step;
  }
}

function runText(first: number, last: number): string {
  return first === last ? stepText(first) : `${stepText(first)} to ${stepText(last)}`;
}

function stepText(step: number): string {
  return (step + 1).toLocaleString('en');
}
