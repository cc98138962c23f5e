import type { Diagnostic } from 'vscode-languageserver/node';
import { remember } from '../base/memo';
import { type FileStatus, statusMethod } from '../protocol/extensions';
import type { Session } from './session';

/** The last messages about one file as JSON. */
interface Sent {
  diagnostics?: string;
  status?: string;
}

/** Sends each file's warnings and status, and none twice. */
export class Publisher {
  private readonly sent = new Map<string, Sent>();

  constructor(private readonly session: Session) {}

  /** For a closed file: whether the client may have warnings for it. */
  has(path: string): boolean {
    return this.sent.has(path);
  }

  forget(path: string): void {
    this.sent.delete(path);
  }

  /** The next messages are sent whatever they say. */
  doubt(path: string): void {
    this.sent.set(path, {});
  }

  publish(path: string, diagnostics: Diagnostic[]): void {
    const params = {
      uri: this.session.uriOf(path),
      version: this.session.documents.get(path)?.version,
      diagnostics,
    };
    if (this.isNews(path, 'diagnostics', params)) void this.session.connection.sendDiagnostics(params);
  }

  /** Most files of a large workspace have nothing to show, and cost no message. */
  publishClosed(path: string, diagnostics: Diagnostic[]): void {
    if (diagnostics.length > 0 || this.has(path)) this.publish(path, diagnostics);
    if (diagnostics.length === 0) this.forget(path);
  }

  sendStatus(path: string, missing: readonly string[]): void {
    const { connection, documents, hasOwnClient } = this.session;
    const status: FileStatus = { uri: this.session.uriOf(path), missing };
    if (!documents.has(path) || !this.isNews(path, 'status', status)) return;
    if (hasOwnClient) void connection.sendNotification(statusMethod, status);
    else for (const sentence of missing) connection.console.warn(sentence);
  }

  private isNews(path: string, kind: keyof Sent, message: object): boolean {
    const sent = remember(this.sent, path, () => ({}));
    const previous = sent[kind];
    sent[kind] = JSON.stringify(message);
    return sent[kind] !== previous;
  }
}
