import { setTimeout as sleep } from 'node:timers/promises';
import type { Diagnostic } from 'vscode-languageserver/node';
import { eachInTurn } from '../base/steps';
import type { CheckedFiles } from './checked-files';
import { diagnosticsOf } from './diagnostic';
import type { Publisher } from './publisher';
import { ScratchService } from './scratch-service';
import type { Session } from './session';

/** So many closed files are checked where the open ones are, which is quickest. More would fill its memory. */
const fewFiles = 40;
/** Closed files wait for a pause in the typing, which is the longer the more of them there are to check. */
const pausePerFileMs = 10;
const longestPauseMs = 2000;

/** Checks files that are not open. */
export class ClosedChecks {
  private readonly scratch: ScratchService;

  constructor(
    private readonly session: Session,
    private readonly checkedFiles: CheckedFiles,
    private readonly publisher: Publisher,
  ) {
    this.scratch = new ScratchService(session.service);
  }

  /** `among` is the number of files that are being checked with it. Undefined if it went stale on the way. */
  async check(path: string, among: number, isStale: () => boolean): Promise<Diagnostic[] | undefined> {
    const { session } = this;
    const { FileCheck } = await import('./checking');
    await session.pacer.turn();
    if (isStale()) return undefined;
    const service = among > fewFiles ? this.scratch.serviceFor(path) : session.service;
    const check = session.guard(path, () => new FileCheck(service, path));
    if (!check) return [];
    const declarations = session.isUsersCode(check.at) ? check.at.file.declarations : [];
    const steps = eachInTurn(declarations, (declaration) => check.prepare(declaration));
    if (!(await session.pacer.finish(steps, isStale))) return undefined;
    const findings = declarations.flatMap((declaration) => check.findingsIn(declaration));
    const diagnostics = diagnosticsOf(session, check, findings);
    if (service !== session.service) for (const declaration of declarations) check.release(declaration);
    return diagnostics;
  }

  /** Call it when a run of checks has ended. */
  freeMemory(): void {
    this.scratch.drop();
  }

  /** Checks again what changes have touched. While the user is typing, more than a few files stay due. */
  async catchUp(isTyping: boolean, isStale: () => boolean): Promise<void> {
    const { checkedFiles, publisher, session } = this;
    const waiting = this.dueFiles(isTyping).length;
    if (waiting > 0) await sleep(Math.min(waiting * pausePerFileMs, longestPauseMs));
    if (isStale()) return;
    for (const path of checkedFiles.followLayout()) {
      if (!session.documents.has(path)) publisher.publishClosed(path, []);
    }
    const paths = this.dueFiles(isTyping);
    const isLong = paths.length > fewFiles;
    const progress = isLong ? await session.connection.window.createWorkDoneProgress() : undefined;
    const isOver = (): boolean => isStale() || progress?.token.isCancellationRequested === true;
    progress?.begin('Pointee: checking closed files again', 0, undefined, true);
    try {
      for (const [done, path] of paths.entries()) {
        progress?.report(Math.floor((100 * done) / paths.length), `${done} of ${paths.length} files`);
        const found = await this.check(path, paths.length, isOver);
        if (!found || isOver()) return;
        checkedFiles.add(path);
        publisher.publishClosed(path, found);
      }
    } finally {
      progress?.done();
      if (isLong) this.freeMemory();
    }
  }

  /** Those with warnings come first, since these may be wrong by now. */
  private dueFiles(isTyping: boolean): string[] {
    const due = [...this.checkedFiles.due].filter((path) => !this.session.documents.has(path));
    if (isTyping && due.length > fewFiles) return [];
    return [...new Set([...due.filter((path) => this.publisher.has(path)), ...due])];
  }
}
