import { remember } from '../base/memo';
import { type Step, type Steps, takeWithin } from '../base/steps';
import { ASIDE_BUDGET, STILL_LOOKING, type Survey, type Surveyor } from '../flow/survey';
import type { Service } from '../service/service';
import type { PackageFile } from '../workspace/package';
import type { Session } from './session';

/** What a hover may spend on a survey itself: about as much as analysing 200 lines. */
const HOVER_BUDGET = 6000;
/** A mouse that passes over many names leaves this many questions, the newest. */
const MAX_WAITING = 4;
/** One question is often followed by another, which can use what was read for it. */
const keepCopyMs = 30_000;

interface Question {
  readonly survey: Survey<unknown>;
  readonly path: string;
  readonly offset: number;
}

/** What holds until the next change. */
interface Standing {
  readonly revision: number;
  readonly answers: Map<Survey<unknown>, Map<string, { readonly result: unknown } | { error: unknown }>>;
  /** The newest is last. */
  waiting: Question[];
  copy: Service | undefined;
}

/**
 * Runs in the background the surveys that are too long for a hover. They read a copy of the workspace, so that all
 * their trees and facts can be dropped together. Any change drops the answers and the work under way.
 */
export class Surveys implements Surveyor {
  private standing: Standing | undefined;
  private isWorking = false;
  private expiry: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {}

  ask<Answer>(
    survey: Survey<Answer>,
    at: PackageFile,
    offset: number,
    weight?: 'aside',
  ): Answer | typeof STILL_LOOKING {
    const standing = this.current();
    const question = { survey, path: at.file.path, offset };
    const known = standing.answers.get(survey)?.get(keyOf(question));
    if (known && 'error' in known) throw known.error;
    if (known) return known.result as Answer;

    const others = standing.waiting.filter((other) => !isSame(other, question));
    const isNew = others.length === standing.waiting.length;
    const budget = weight === 'aside' ? ASIDE_BUDGET : HOVER_BUDGET;
    const quick = isNew && takeWithin(survey(this.session.service.cache, at, offset), budget);
    if (quick) return quick.result;
    standing.waiting = [...others, question].slice(-MAX_WAITING);
    if (!this.isWorking) void this.answerWaiting();
    return STILL_LOOKING;
  }

  /** For a request that waits for the answer. Undefined if it was cancelled, or the code changed on the way. */
  async run<Answer>(
    survey: Survey<Answer>,
    path: string,
    offset: number,
    isCancelled: () => boolean,
    onStep?: (step: Step) => void,
  ): Promise<{ result: Answer } | undefined> {
    const standing = this.current();
    const isStale = (): boolean => isCancelled() || this.current() !== standing;
    try {
      await this.session.pacer.turn();
      if (isStale()) return undefined;
      const copy = (standing.copy ??= this.session.service.copy());
      const steps: Steps<Answer> = survey(copy.cache, copy.workspace.file(path), offset);
      let next = steps.next();
      for (; !next.done; next = steps.next()) {
        if (next.value) onStep?.(next.value);
        await this.session.pacer.turn();
        if (isStale()) return undefined;
      }
      const answer = { result: next.value };
      remember(standing.answers, survey, () => new Map()).set(keyOf({ survey, path, offset }), answer);
      return answer;
    } finally {
      this.dropCopyLater();
    }
  }

  drop(): void {
    this.standing = undefined;
  }

  private async answerWaiting(): Promise<void> {
    this.isWorking = true;
    for (let next = this.current().waiting.at(-1); next; next = this.current().waiting.at(-1)) {
      const [question, standing] = [next, this.current()];
      const isForgotten = (): boolean => !standing.waiting.some((other) => isSame(other, question));
      try {
        await this.run(question.survey, question.path, question.offset, isForgotten);
      } catch (error) {
        remember(standing.answers, question.survey, () => new Map()).set(keyOf(question), { error });
      }
      standing.waiting = standing.waiting.filter((other) => !isSame(other, question));
    }
    this.isWorking = false;
  }

  private current(): Standing {
    const { revision } = this.session.service;
    if (this.standing?.revision !== revision) {
      this.standing = { revision, answers: new Map(), waiting: [], copy: undefined };
    }
    return this.standing;
  }

  private dropCopyLater(): void {
    clearTimeout(this.expiry);
    this.expiry = setTimeout(() => (this.current().copy = undefined), keepCopyMs).unref();
  }
}

function keyOf({ path, offset }: Question): string {
  return `${offset} ${path}`;
}

function isSame(a: Question, b: Question): boolean {
  return a.survey === b.survey && keyOf(a) === keyOf(b);
}
