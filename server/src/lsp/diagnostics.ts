import {
  type CancellationToken,
  type Diagnostic,
  type DocumentDiagnosticReport,
  DocumentDiagnosticReportKind,
  LSPErrorCodes,
  ResponseError,
} from 'vscode-languageserver/node';
import { eachInTurn } from '../base/steps';
import type { VisibleCode } from '../protocol/extensions';
import { pathOf } from '../protocol/uris';
import type { Finding } from '../rules/finding';
import type { FileCheck } from '../service/check';
import { unreadLinesOf } from '../service/faults';
import type { Span } from '../syntax/ast';
import type { Declaration, SourceFile } from '../syntax/source';
import { InputError } from '../workspace/errors';
import type { Impact } from '../workspace/workspace';
import { checkByUrgency, overlaps } from './check-order';
import { CheckedFiles } from './checked-files';
import { ClosedChecks } from './closed-checks';
import { offsetOf } from './convert';
import { diagnosticsOf } from './diagnostic';
import { afterWaitingMessage } from './pacer';
import { Publisher } from './publisher';
import type { Session } from './session';
import { ShownFindings } from './shown-findings';

/** In characters. Edits and hovers in such a file are quick even before its first check. */
const SHORT_FILE = 10_000;

/** Keeps the client's warnings up to date, in the background. Any change drops the work under way. */
export class Diagnostics {
  private revision = 0;
  /** Goes up with the revision, and also when the work should be done in another order. */
  private round = 0;
  /** Undefined for a client that does not say. */
  private visible: VisibleCode | undefined;
  /** The file that was last edited, until it is closed, or something is saved or changes around it. */
  private typedIn: string | undefined;
  /** For a client that does not say what is on screen: the files in which it has hovered, so that more are likely. */
  private readonly hoveredIn = new Map<string, 'to be prepared' | 'prepared'>();
  private readonly shown = new Map<string, ShownFindings>();
  private readonly publisher: Publisher;
  private readonly closedChecks: ClosedChecks;
  readonly checkedFiles: CheckedFiles;

  constructor(private readonly session: Session) {
    this.publisher = new Publisher(session);
    this.checkedFiles = new CheckedFiles(session);
    this.closedChecks = new ClosedChecks(session, this.checkedFiles, this.publisher);
  }

  get clientPulls(): boolean {
    return this.session.capabilities.textDocument?.diagnostic !== undefined;
  }

  opened(path: string, impact: Impact | undefined): void {
    const hasWarnings = this.publisher.has(path);
    if (this.clientPulls && hasWarnings) this.publisher.publish(path, []);
    // The warnings that it had while closed would blink if the list were sent in parts. So all counts as edited.
    this.shown.set(path, new ShownFindings(hasWarnings ? [] : this.declarationsOf(path)));
    this.restart(impact, path, 'at once');
  }

  edited(path: string, impact: Impact | undefined): void {
    this.typedIn = path;
    this.restart(impact, path, 'at once');
  }

  hovered(path: string): void {
    if (this.visible || this.hoveredIn.has(path) || !this.session.documents.has(path)) return;
    this.hoveredIn.set(path, 'to be prepared');
    if (this.clientPulls) this.prepareHoversMeanwhile(path);
    else this.startRound(path);
  }

  saved(): void {
    this.typedIn = undefined;
    this.startRound();
  }

  scrolled(visible: VisibleCode): void {
    this.visible = visible;
    this.startRound();
  }

  closing(path: string, impact: Impact | undefined): void {
    if (this.checkedFiles.has(path)) {
      this.checkedFiles.due.add(path);
      this.publisher.doubt(path);
    } else {
      if (!this.clientPulls) this.publisher.publish(path, []);
      this.publisher.forget(path);
    }
    this.shown.delete(path);
    this.hoveredIn.delete(path);
    if (this.typedIn === path) this.typedIn = undefined;
    this.restart(impact);
  }

  /** Settings, folders or files on disk changed, which a client that pulls does not ask about by itself. */
  surroundingsChanged(impact: Impact): void {
    const { connection, capabilities } = this.session;
    if (this.clientPulls && capabilities.workspace?.diagnostics?.refreshSupport) {
      connection.languages.diagnostics.refresh().catch((error: unknown) => {
        this.session.logFailure('asking for a refresh', error);
      });
    }
    this.typedIn = undefined;
    this.restart(impact);
  }

  /**
   * For when the service has forgotten what it read, which the findings on show hold on to until they are replaced.
   * Gives false if other work took over.
   */
  async checkAfresh(): Promise<boolean> {
    this.revision++;
    const round = ++this.round;
    const isStale = (): boolean => round !== this.round;
    if (this.clientPulls) {
      for (const path of this.session.documents.keys()) await this.checkOpen(path, isStale);
    }
    if (!isStale()) await this.push(undefined, undefined);
    return !isStale();
  }

  /** The same, but nothing is checked until the next change. The client keeps the warnings that it has. */
  giveUp(): void {
    this.revision++;
    this.round++;
    for (const path of this.shown.keys()) this.shown.set(path, new ShownFindings(this.declarationsOf(path)));
  }

  async pull(path: string, token: CancellationToken): Promise<DocumentDiagnosticReport> {
    await afterWaitingMessage();
    this.session.pacer.hurry();
    const items = await this.persist(token, (isStale) => this.checkOpen(path, isStale));
    this.prepareHoversMeanwhile(path);
    return { kind: DocumentDiagnosticReportKind.Full, items };
  }

  /** Checks files that need not be open, one for each result that is asked for, and keeps their warnings up to date. */
  async *follow(paths: readonly string[], token: CancellationToken): AsyncGenerator<[string, Diagnostic[]]> {
    const { documents } = this.session;
    try {
      for (const path of paths) {
        const found = await this.persist(token, (isStale) =>
          documents.has(path)
            ? this.checkOpen(path, isStale)
            : this.closedChecks.check(path, paths.length, isStale),
        );
        this.checkedFiles.add(path);
        if (!documents.has(path)) this.publisher.publishClosed(path, found);
        else if (!this.clientPulls) this.publisher.publish(path, found);
        yield [path, found];
      }
    } finally {
      this.closedChecks.freeMemory();
    }
  }

  /** The findings that the client was last given for an open file. */
  findingsOnShow(path: string): Finding[] {
    return this.shown.get(path)?.all() ?? [];
  }

  private restart(impact: Impact | undefined, first?: string, start?: 'at once'): void {
    if (impact) this.checkedFiles.note(impact);
    this.revision++;
    this.startRound(first, start);
  }

  private startRound(first?: string, start?: 'at once'): void {
    this.round++;
    this.push(first, start).catch((error: unknown) => this.session.logFailure('checking', error));
  }

  private async push(first: string | undefined, start: 'at once' | undefined): Promise<void> {
    const { round, session } = this;
    const isStale = (): boolean => round !== this.round;
    await afterWaitingMessage();
    if (isStale()) return;
    if (!this.clientPulls) {
      if (start) session.pacer.hurry();
      const onScreen = this.visible?.parts.map(({ uri }) => pathOf(uri)) ?? [];
      const byUrgency = new Set([...(first ? [first] : []), ...onScreen, ...session.documents.keys()]);
      const paths = [...byUrgency].filter((path) => session.documents.has(path));
      for (const path of paths) {
        const found = await this.checkOpen(path, isStale);
        if (found && this.awaitsHovers(path)) await this.prepareHovers(path, isStale);
        if (!found || isStale()) return;
        this.publisher.publish(path, found);
      }
      for (const path of paths) await this.prepareHovers(path, isStale);
    }
    await this.closedChecks.catchUp(this.typedIn !== undefined, isStale);
  }

  /** Starts the work again whenever a change makes it stale, until it has a result or is cancelled. */
  async persist<Result>(
    token: CancellationToken,
    work: (isStale: () => boolean) => Promise<Result | undefined>,
  ): Promise<Result> {
    while (!token.isCancellationRequested) {
      const { revision } = this;
      const result = await work(() => revision !== this.revision || token.isCancellationRequested);
      if (result !== undefined) return result;
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
  }

  /** A client that does not pull gets some warnings on the way. Undefined if it went stale. */
  private async checkOpen(path: string, isStale: () => boolean): Promise<Diagnostic[] | undefined> {
    const { session } = this;
    await session.pacer.turn();
    if (isStale()) return undefined;
    const check = await this.startCheck(path);
    const known = this.shown.get(path);
    const shown = check && known && session.isUsersCode(check.at) ? known : new ShownFindings([]);
    if (known) this.shown.set(path, shown);
    if (!check) return [];

    const steps = checkByUrgency(check, shown, this.visibleIn(check.at.file), (cause) => {
      if (this.clientPulls || this.awaitsHovers(path)) return;
      this.publisher.publish(path, diagnosticsOf(session, check, shown.all()));
      // The next keystroke is likely to be on its way, and should not find the rest of the file in hand.
      if (cause === 'edit') session.pacer.noteMessage();
    });
    if (session.isUsersCode(check.at) && !(await session.pacer.finish(steps, isStale))) return undefined;
    session.guard(path, () => this.publisher.sendStatus(path, this.missingFrom(check)));
    return diagnosticsOf(session, check, shown.all());
  }

  /** Of what is on screen, or else of the whole of a file that has been hovered in. */
  private async prepareHovers(path: string, isStale: () => boolean): Promise<void> {
    if (!this.visible && !this.hoveredIn.has(path)) return;
    const { pacer } = this.session;
    await pacer.turn();
    const check = isStale() ? undefined : await this.startCheck(path);
    if (check && this.session.isUsersCode(check.at)) {
      const { file } = check.at;
      const spans = this.visibleIn(file);
      const declarations = file.declarations.filter((each) => !this.visible || overlaps(each, spans));
      await pacer.finish(
        eachInTurn(declarations, (each) => check.prepareHovers(each)),
        isStale,
      );
    }
    if (!isStale() && this.hoveredIn.has(path)) this.hoveredIn.set(path, 'prepared');
  }

  private prepareHoversMeanwhile(path: string): void {
    const { revision } = this;
    this.prepareHovers(path, () => revision !== this.revision).catch((error: unknown) => {
      this.session.logFailure('preparing hovers', error);
    });
  }

  /**
   * An edit that follows the first hover in a long file waits, once, for the preparation that the hover began.
   * Otherwise a run of edits would keep putting that off, and the hovers after it would each take ten times as long.
   */
  private awaitsHovers(path: string): boolean {
    const isLong = (this.session.documents.get(path)?.getText().length ?? 0) > SHORT_FILE;
    return isLong && !this.visible && this.typedIn === path && this.hoveredIn.get(path) === 'to be prepared';
  }

  private declarationsOf(path: string): readonly Declaration[] {
    const file = this.session.service.workspace.store.source(path);
    return file instanceof InputError ? [] : file.declarations;
  }

  private visibleIn(file: SourceFile): Span[] {
    const startOf = (line: number): number => offsetOf(file, { line, character: 0 });
    return (this.visible?.parts ?? [])
      .filter(({ uri }) => pathOf(uri) === file.path)
      .map(({ firstLine, lastLine }) => ({ start: startOf(firstLine), end: startOf(lastLine + 1) }));
  }

  private missingFrom({ at }: FileCheck): string[] {
    const unread = this.session.isUsersCode(at) ? unreadLinesOf(at.file) : [];
    return [...unread, ...this.session.service.workspace.missing(at.file.path)];
  }

  private async startCheck(path: string): Promise<FileCheck | undefined> {
    const { FileCheck } = await import('./checking');
    try {
      return new FileCheck(this.session.service, path);
    } catch (error) {
      if (error instanceof InputError && this.session.documents.has(path)) {
        this.session.showErrorOnce(error.message);
        this.publisher.sendStatus(path, [error.message]);
      } else {
        this.session.logFailure(path, error);
      }
      return undefined;
    }
  }
}
