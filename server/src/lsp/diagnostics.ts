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
import { type FileStatus, statusMethod } from '../protocol/extensions';
import type { Finding } from '../rules/finding';
import { FileCheck } from '../service/check';
import { unreadLinesOf } from '../service/faults';
import type { Declaration } from '../syntax/source';
import { declarationAt } from '../syntax/walk';
import { InputError } from '../workspace/errors';
import type { Impact } from '../workspace/workspace';
import { CheckedFiles } from './checked-files';
import { offsetOf } from './convert';
import { commentDiagnostics, diagnosticOf } from './diagnostic';
import { afterWaitingMessage } from './pacer';
import type { Session } from './session';

type FindingsByDeclaration = Map<Declaration, Finding[]>;

/** What the client has of one file. */
interface Shown {
  findings?: FindingsByDeclaration;
  /** The last messages as JSON, so that none is sent twice. */
  diagnostics?: string;
  status?: string;
}

/** Closed files wait for a pause in the typing, which is the longer the more of them a change has touched. */
const pausePerClosedFileMs = 5;
const longestPauseMs = 10_000;

/** Keeps the client's warnings up to date, in the background. Any change drops the work under way. */
export class Diagnostics {
  private revision = 0;
  private readonly shown = new Map<string, Shown>();
  readonly checkedFiles: CheckedFiles;

  constructor(private readonly session: Session) {
    this.checkedFiles = new CheckedFiles(session);
  }

  get clientPulls(): boolean {
    return this.session.capabilities.textDocument?.diagnostic !== undefined;
  }

  opened(path: string, impact: Impact | undefined): void {
    if (this.clientPulls && this.shown.has(path)) this.publish(path, []);
    this.restart(impact, path);
  }

  edited(path: string, impact: Impact | undefined, where: Position | undefined): void {
    this.restart(impact, path, where);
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
    const items = await this.persist(token, (isStale) => this.check(path, isStale));
    return { kind: DocumentDiagnosticReportKind.Full, items };
  }

  /** Checks a file that need not be open, and keeps its warnings up to date from now on. */
  async follow(path: string, token: CancellationToken): Promise<Diagnostic[]> {
    const found = await this.persist(token, (isStale) => this.check(path, isStale));
    this.checkedFiles.add(path);
    if (!this.session.documents.has(path)) this.publishClosed(path, found);
    else if (!this.clientPulls) this.publish(path, found);
    return found;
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
    return [...(this.shown.get(path)?.findings?.values() ?? [])].flat();
  }

  private restart(impact: Impact | undefined, first?: string, where?: Position): void {
    if (impact) this.checkedFiles.note(impact);
    this.revision++;
    this.push(first, where).catch((error: unknown) => this.session.logFailure('checking', error));
  }

  private async push(first: string | undefined, where: Position | undefined): Promise<void> {
    const { revision } = this;
    const isStale = (): boolean => revision !== this.revision;
    await afterWaitingMessage();
    if (isStale()) return;
    if (!this.clientPulls) {
      const { documents } = this.session;
      if (first && where) await this.pushEditedDeclaration(first, where, isStale);
      for (const path of new Set([...(first ? [first] : []), ...documents.keys()])) {
        const found = await this.check(path, isStale);
        if (!found || isStale()) return;
        this.publish(path, found);
      }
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
    for (const path of due) {
      if (session.documents.has(path)) continue;
      const found = await this.check(path, isStale);
      if (!found || isStale()) return;
      due.delete(path);
      this.publishClosed(path, found);
    }
  }

  /** Shows the edited declaration's findings at once, beside the last known ones of the rest of the file. */
  private async pushEditedDeclaration(path: string, where: Position, isStale: () => boolean): Promise<void> {
    // Until the whole file has been checked once, a list with one declaration's findings would pass for all.
    const subject = this.shown.get(path)?.findings && this.subjectAt(path, where);
    if (!subject) return;
    const { check, declaration: edited } = subject;
    if (!(await this.session.pacer.finish(check.prepare(edited), isStale))) return;

    const findings: FindingsByDeclaration = new Map(this.shown.get(path)?.findings);
    const current = new Set(check.at.file.declarations);
    // The findings of a declaration that was replaced have no place now, and would blink if they were left out.
    if ([...findings.keys()].some((declaration) => !current.has(declaration))) return;
    findings.set(edited, check.findingsIn(edited));
    this.publish(path, this.record(path, check, findings));
    // The next keystroke is likely to be on its way, and should not find the rest of the file in hand.
    this.session.pacer.noteMessage();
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

  /** Undefined if it went stale on the way. */
  private async check(path: string, isStale: () => boolean): Promise<Diagnostic[] | undefined> {
    const { pacer } = this.session;
    await pacer.turn();
    if (isStale()) return undefined;
    const check = this.startCheck(path);
    if (!check) return [];

    const findings: FindingsByDeclaration = new Map();
    const steps = checkInSteps(check, findings, this.session.documents.has(path));
    if (this.session.isUsersCode(check.at) && !(await pacer.finish(steps, isStale))) return undefined;
    this.session.guard(path, () => this.sendStatus(path, this.missingFrom(check)));
    return this.record(path, check, findings);
  }

  private missingFrom({ at }: FileCheck): string[] {
    const { service, documents } = this.session;
    const { path } = at.file;
    const isTypedIn = documents.has(path) && this.session.isUsersCode(at);
    return [...(isTypedIn ? unreadLinesOf(at.file) : []), ...service.workspace.missing(path)];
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

  private startCheck(path: string): FileCheck | undefined {
    try {
      return new FileCheck(this.session.service, path);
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

  private record(path: string, check: FileCheck, findings: FindingsByDeclaration): Diagnostic[] {
    const withFindings = [...findings].filter(([, found]) => found.length > 0);
    if (this.session.documents.has(path)) this.shownOf(path).findings = new Map(withFindings);
    const inOrder = withFindings.flatMap(([, found]) => found).sort((a, b) => a.node.start - b.node.start);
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

function* checkInSteps(check: FileCheck, findings: FindingsByDeclaration, isOpen: boolean): Generator<void> {
  for (const declaration of check.at.file.declarations) {
    yield* check.prepare(declaration);
    findings.set(declaration, check.findingsIn(declaration));
    yield;
    if (isOpen) yield* check.prepareHovers(declaration);
  }
}
