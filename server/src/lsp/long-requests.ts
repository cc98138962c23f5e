import {
  type CancellationToken,
  CancellationTokenSource,
  LSPErrorCodes,
  type ProgressToken,
  ResponseError,
  type WorkDoneProgressServerReporter,
} from 'vscode-languageserver/node';
import type { Steps } from '../base/steps';
import { pathOf } from '../protocol/uris';
import type { Diagnostics } from './diagnostics';
import { afterWaitingMessage } from './pacer';
import { progressReporter } from './progress';
import type { Session } from './session';

/** Most answers are ready sooner, and those do not take turns with the background's work. */
const headStartMs = 40;
/** Before this, a sign of progress would only flash. */
const patienceMs = 500;

export interface RequestOptions {
  /** False for what the editor asks by itself, which gets no head start. */
  readonly isUrgent?: boolean;
  /** The client's own, for the progress that the steps report. */
  readonly workDoneToken?: ProgressToken | undefined;
  /** Without such a token: what to show, with a way to cancel, once the user has waited a while. */
  readonly title?: string | undefined;
  /** Runs before an answer that took pauses is given. If it brings a change to light, the work starts again. */
  readonly afterPauses?: () => void;
}

/** Takes a request's steps between other messages, starts them again after a change, and ends them if the client cancels. */
export class LongRequests {
  private underWay = 0;

  constructor(
    private readonly session: Session,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** For a request that is taking a step: whether no other is paused, with nodes and facts in hand. */
  get isAlone(): boolean {
    return this.underWay === 1;
  }

  /** For a question about a place in a document, which an edit to it makes pointless. A failure is logged, and answered with null. */
  runAt<Result>(
    task: string,
    { uri }: { readonly uri: string },
    start: () => Steps<Result>,
    token: CancellationToken,
    options?: RequestOptions,
  ): Promise<Result | null> {
    const { session } = this;
    const versionNow = (): number | undefined => session.documents.get(pathOf(uri))?.version;
    const version = versionNow();
    function* steps(): Steps<Result> {
      if (versionNow() !== version) throw new ResponseError(LSPErrorCodes.ContentModified, 'Edited');
      return yield* start();
    }
    return this.run(() => session.guardSteps(task, steps()), token, options);
  }

  async run<Result>(
    start: () => Steps<Result>,
    token: CancellationToken,
    { isUrgent = true, workDoneToken, title, afterPauses }: RequestOptions = {},
  ): Promise<Result> {
    const { connection, pacer } = this.session;
    const report = progressReporter(connection, workDoneToken);
    const firstPause = performance.now() + (isUrgent ? headStartMs : 0);
    const cancellation = new CancellationTokenSource();
    const sign = new Sign(this.session, title, () => cancellation.cancel());
    if (token.isCancellationRequested) cancellation.cancel();
    else token.onCancellationRequested(() => cancellation.cancel());
    this.underWay++;
    try {
      const { result } = await this.diagnostics.persist(cancellation.token, async (isStale) => {
        const steps = start();
        let hasPaused = false;
        let next = steps.next();
        for (; !next.done; next = steps.next()) {
          if (performance.now() >= firstPause) {
            if (next.value) report(next.value);
            if (isUrgent && !hasPaused) await afterWaitingMessage().then(() => pacer.hurry());
            hasPaused = true;
            sign.showIfDue();
            await pacer.turn();
          }
          if (isStale()) return undefined;
        }
        if (!hasPaused) return { result: next.value };
        afterPauses?.();
        return isStale() ? undefined : { result: next.value };
      });
      return result;
    } finally {
      this.underWay--;
      sign.end();
    }
  }
}

/** Progress that the server shows of its own accord. */
class Sign {
  private readonly dueAt = performance.now() + patienceMs;
  private shown: Promise<WorkDoneProgressServerReporter | undefined> | undefined;

  constructor(
    private readonly session: Session,
    private readonly title: string | undefined,
    private readonly cancel: () => void,
  ) {}

  showIfDue(): void {
    if (this.title !== undefined && performance.now() >= this.dueAt) this.shown ??= this.show();
  }

  end(): void {
    void this.shown?.then((progress) => progress?.done());
  }

  private async show(): Promise<WorkDoneProgressServerReporter | undefined> {
    try {
      const progress = await this.session.connection.window.createWorkDoneProgress();
      progress.token.onCancellationRequested(this.cancel);
      progress.begin(`Pointee: ${this.title}`, undefined, undefined, true);
      return progress;
    } catch (error) {
      this.session.logFailure('showing progress', error);
      return undefined;
    }
  }
}
