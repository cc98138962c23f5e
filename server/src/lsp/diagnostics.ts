import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CancellationToken,
  type Diagnostic,
  type DocumentDiagnosticReport,
  DocumentDiagnosticReportKind,
  LSPErrorCodes,
  type Position,
  ResponseError,
} from 'vscode-languageserver/node';
import { remember } from '../base/memo';
import { type FileStatus, statusMethod, type VisibleCode } from '../protocol/extensions';
import { pathOf } from '../protocol/uris';
import type { Finding } from '../rules/finding';
import { FileCheck } from '../service/check';
import { unreadLinesOf } from '../service/faults';
import type { Span } from '../syntax/ast';
import type { Declaration, SourceFile } from '../syntax/source';
import { declarationAt } from '../syntax/walk';
import { InputError } from '../workspace/errors';
import type { Impact } from '../workspace/workspace';
import { checkByUrgency, overlaps } from './check-order';
import { CheckedFiles } from './checked-files';
import { offsetOf } from './convert';
import { commentDiagnostics, diagnosticOf } from './diagnostic';
import { afterWaitingMessage } from './pacer';
import { ScratchService } from './scratch-service';
import type { Session } from './session';
import { ShownFindings } from './shown-findings';

/** What the client has of one file. */
interface Shown {
  findings?: ShownFindings;
  /** The last messages as JSON, so that none is sent twice. */
  diagnostics?: string;
  status?: string;
}

/** Closed files wait for a pause in the typing, which is the longer the more of them a change has touched. */
const pausePerClosedFileMs = 5;
const longestPauseMs = 10_000;
/** So many closed files are checked where the open ones are, which is quickest. More would fill its memory. */
const fewClosedFiles = 40;

/** Keeps the client's warnings up to date, in the background. Any change drops the work under way. */
export class Diagnostics {
  private revision = 0;
  /** Goes up with the revision, and also when the work should be done in another order. */
  private round = 0;
  /** Undefined for a client that does not say. */
  private visible: VisibleCode | undefined;
  private readonly scratch: ScratchService;
  private readonly shown = new Map<string, Shown>();
  readonly checkedFiles: CheckedFiles;

  constructor(private readonly session: Session) {
    this.checkedFiles = new CheckedFiles(session);
    this.scratch = new ScratchService(session.service);
  }

  get clientPulls(): boolean {
    return this.session.capabilities.textDocument?.diagnostic !== undefined;
  }

  opened(path: string, impact: Impact | undefined): void {
    if (this.clientPulls && this.shown.has(path)) this.publish(path, []);
    const file = this.session.service.workspace.store.source(path);
    // The warnings that it had while closed would blink if the list were sent in parts. So all counts as edited.
    const hasWarnings = this.shown.get(path)?.diagnostics !== undefined;
    const declarations = file instanceof InputError || hasWarnings ? [] : file.declarations;
    this.shownOf(path).findings = new ShownFindings(declarations);
    this.restart(impact, path);
  }

  edited(path: string, impact: Impact | undefined): void {
    this.restart(impact, path, 'at once');
  }

  scrolled(visible: VisibleCode): void {
    this.visible = visible;
    this.startRound();
  }

  closing(path: string, impact: Impact | undefined): void {
    if (this.checkedFiles.has(path)) {
      this.checkedFiles.due.add(path);
      this.shown.set(path, {});
    } else {
      if (!this.clientPulls) this.publish(path, []);
      this.shown.delete(path);
    }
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
    this.restart(impact);
  }

  async pull(path: string, token: CancellationToken): Promise<DocumentDiagnosticReport> {
    await afterWaitingMessage();
    this.session.pacer.hurry();
    const items = await this.persist(token, (isStale) => this.checkOpen(path, isStale));
    const { revision } = this;
    this.prepareHovers(path, () => revision !== this.revision).catch((error: unknown) => {
      this.session.logFailure('preparing hovers', error);
    });
    return { kind: DocumentDiagnosticReportKind.Full, items };
  }

  /** Checks files that need not be open, one for each result that is asked for, and keeps their warnings up to date. */
  async *follow(paths: readonly string[], token: CancellationToken): AsyncGenerator<[string, Diagnostic[]]> {
    const { documents } = this.session;
    try {
      for (const path of paths) {
        const found = await this.persist(token, (isStale) =>
          documents.has(path) ? this.checkOpen(path, isStale) : this.checkClosed(path, paths.length, isStale),
        );
        this.checkedFiles.add(path);
        if (!documents.has(path)) this.publishClosed(path, found);
        else if (!this.clientPulls) this.publish(path, found);
        yield [path, found];
      }
    } finally {
      this.scratch.drop();
    }
  }

  /** Analyses the declaration at a position in the background, so that asking about it then is quick. */
  async prepare(path: string, where: Position, token: CancellationToken): Promise<void> {
    await this.persist(token, async (isStale) => {
      const subject = this.subjectAt(path, where);
      const isDone =
        !subject || (await this.session.pacer.finish(subject.check.prepare(subject.declaration), isStale));
      return isDone || undefined;
    });
  }

  /** The findings that the client was last given for an open file. */
  findingsOnShow(path: string): Finding[] {
    return this.shown.get(path)?.findings?.all() ?? [];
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
        if (!found || isStale()) return;
        this.publish(path, found);
      }
      for (const path of paths) await this.prepareHovers(path, isStale);
    }
    await this.pushClosedFiles(isStale);
  }

  private async pushClosedFiles(isStale: () => boolean): Promise<void> {
    const { checkedFiles, session } = this;
    const { due } = checkedFiles;
    if (due.size > 0) await sleep(Math.min(due.size * pausePerClosedFileMs, longestPauseMs));
    if (isStale()) return;
    for (const path of checkedFiles.followLayout()) {
      if (!session.documents.has(path)) this.publishClosed(path, []);
    }
    const paths = [...due].filter((path) => !session.documents.has(path));
    const isLong = paths.length > fewClosedFiles;
    const progress = isLong ? await session.connection.window.createWorkDoneProgress() : undefined;
    // What is left after a cancellation stays due, and is taken up after the next change.
    const isOver = (): boolean => isStale() || progress?.token.isCancellationRequested === true;
    progress?.begin('Pointee: checking closed files again', 0, undefined, true);
    try {
      for (const [done, path] of paths.entries()) {
        progress?.report(Math.floor((100 * done) / paths.length), `${done} of ${paths.length} files`);
        const found = await this.checkClosed(path, paths.length, isOver);
        if (!found || isOver()) return;
        checkedFiles.add(path);
        this.publishClosed(path, found);
      }
    } finally {
      progress?.done();
      if (isLong) this.scratch.drop();
    }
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
    const check = this.startCheck(path);
    const known = this.shown.get(path)?.findings;
    const shown = check && known && session.isUsersCode(check.at) ? known : new ShownFindings([]);
    if (known) this.shownOf(path).findings = shown;
    if (!check) return [];

    const steps = checkByUrgency(check, shown, this.visibleIn(check.at.file), (cause) => {
      if (this.clientPulls) return;
      this.publish(path, this.diagnosticsOf(check, shown.all()));
      // The next keystroke is likely to be on its way, and should not find the rest of the file in hand.
      if (cause === 'edit') session.pacer.noteMessage();
    });
    if (session.isUsersCode(check.at) && !(await session.pacer.finish(steps, isStale))) return undefined;
    session.guard(path, () => this.sendStatus(path, this.missingFrom(check)));
    return this.diagnosticsOf(check, shown.all());
  }

  /** `among` is the number of files that are being checked with it. Undefined if it went stale. */
  private async checkClosed(
    path: string,
    among: number,
    isStale: () => boolean,
  ): Promise<Diagnostic[] | undefined> {
    const { session } = this;
    await session.pacer.turn();
    if (isStale()) return undefined;
    const isScratch = among > fewClosedFiles;
    const check = this.startCheck(path, isScratch ? this.scratch.serviceFor(path) : session.service);
    if (!check) return [];
    const declarations = session.isUsersCode(check.at) ? check.at.file.declarations : [];
    if (
      !(await session.pacer.finish(
        eachInTurn(declarations, (each) => check.prepare(each)),
        isStale,
      ))
    ) {
      return undefined;
    }
    const findings = declarations.flatMap((declaration) => check.findingsIn(declaration));
    const diagnostics = this.diagnosticsOf(check, findings);
    if (isScratch) for (const declaration of declarations) check.release(declaration);
    return diagnostics;
  }

  /** Of what is on screen, or of the whole file for a client that does not say what is. */
  private async prepareHovers(path: string, isStale: () => boolean): Promise<void> {
    const { pacer } = this.session;
    await pacer.turn();
    const check = isStale() ? undefined : this.startCheck(path);
    if (!check || !this.session.isUsersCode(check.at)) return;
    const { file } = check.at;
    const spans = this.visibleIn(file);
    const declarations = file.declarations.filter((each) => !this.visible || overlaps(each, spans));
    await pacer.finish(
      eachInTurn(declarations, (each) => check.prepareHovers(each)),
      isStale,
    );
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

  private subjectAt(
    path: string,
    where: Position,
  ): { check: FileCheck; declaration: Declaration } | undefined {
    const check = this.startCheck(path);
    if (!check || !this.session.isUsersCode(check.at)) return undefined;
    const declaration = declarationAt(check.at.file, offsetOf(check.at.file, where));
    return declaration && { check, declaration };
  }

  private startCheck(path: string, service = this.session.service): FileCheck | undefined {
    try {
      return new FileCheck(service, path);
    } catch (error) {
      if (error instanceof InputError && this.session.documents.has(path)) {
        this.session.showErrorOnce(error.message);
        this.sendStatus(path, [error.message]);
      } else {
        this.session.logFailure(path, error);
      }
      return undefined;
    }
  }

  private diagnosticsOf(check: FileCheck, findings: Finding[]): Diagnostic[] {
    const inOrder = findings.sort((a, b) => a.node.start - b.node.start);
    return [...commentDiagnostics(check), ...inOrder.map((finding) => diagnosticOf(this.session, finding))];
  }

  private publish(path: string, diagnostics: Diagnostic[]): void {
    const params = {
      uri: this.session.uriOf(path),
      version: this.session.documents.get(path)?.version,
      diagnostics,
    };
    if (this.isNews(path, 'diagnostics', params)) void this.session.connection.sendDiagnostics(params);
  }

  /** Most files of a large workspace have nothing to show, and cost no message. */
  private publishClosed(path: string, diagnostics: Diagnostic[]): void {
    if (diagnostics.length > 0 || this.shown.has(path)) this.publish(path, diagnostics);
    if (diagnostics.length === 0) this.shown.delete(path);
  }

  private sendStatus(path: string, missing: readonly string[]): void {
    const { connection, documents, hasOwnClient } = this.session;
    const status: FileStatus = { uri: this.session.uriOf(path), missing };
    if (!documents.has(path) || !this.isNews(path, 'status', status)) return;
    if (hasOwnClient) void connection.sendNotification(statusMethod, status);
    else for (const sentence of missing) connection.console.warn(sentence);
  }

  private isNews(path: string, kind: 'diagnostics' | 'status', message: object): boolean {
    const shown = this.shownOf(path);
    const previous = shown[kind];
    shown[kind] = JSON.stringify(message);
    return shown[kind] !== previous;
  }

  private shownOf(path: string): Shown {
    return remember(this.shown, path, () => ({}));
  }
}

function* eachInTurn<Item>(items: readonly Item[], work: (item: Item) => Generator<void>): Generator<void> {
  for (const item of items) {
    yield* work(item);
    yield;
  }
}
