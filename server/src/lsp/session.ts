import type { TextDocument } from 'vscode-languageserver-textdocument';
import {
  type ClientCapabilities,
  type Connection,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type ShowMessageParams,
} from 'vscode-languageserver/node';
import type { Steps } from '../base/steps';
import type { GoSettings } from '../host/find-go';
import { ownClientCapability } from '../protocol/extensions';
import { withoutLinks } from '../protocol/links';
import { uriOf } from '../protocol/uris';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';
import { isWithin } from '../workspace/paths';
import type { Pacer } from './pacer';
import { defaultSettings } from './settings';

/** Something to tell the user. */
export interface Notice {
  readonly type: MessageType;
  readonly text: string;
  /** Sentences. The first few are shown, and the log has them all. */
  readonly details?: readonly string[];
  /** Of the notices that have the same value here, only the first is shown. */
  readonly onceFor?: string | undefined;
}

const detailsShown = 3;

/** One client's conversation with the server. */
export class Session {
  capabilities: ClientCapabilities = {};
  settings = defaultSettings;
  /** The paths of the workspace's folders. */
  roots: string[] = [];
  /** The open documents, by path. */
  readonly documents = new Map<string, TextDocument>();
  private readonly alreadyShown = new Set<string>();

  constructor(
    readonly connection: Connection,
    readonly service: Service,
    readonly pacer: Pacer,
    /** From the command line. The client's settings override them. */
    readonly flags: GoSettings,
  ) {
    service.onFailure = (error, file, span) => {
      this.logFailure(`${file.path}:${file.lines.lineOf(span.start)}`, error);
    };
    service.onGivingUp = (reason, file, span) => {
      connection.console.warn(`${file.path}:${file.lines.lineOf(span.start)}: ${reason}`);
    };
  }

  /** Only Pointee's own client runs its commands, shows its pictures and has its status item. */
  get hasOwnClient(): boolean {
    return this.capabilities.experimental?.[ownClientCapability] === true;
  }

  /** An open document keeps the client's own spelling of its address. */
  uriOf(path: string): string {
    return this.documents.get(path)?.uri ?? uriOf(path);
  }

  /** A library that the user has only jumped into is not theirs to mend. */
  isUsersCode({ pkg, file }: PackageFile): boolean {
    return pkg.origin === 'workspace' || this.roots.some((root) => isWithin(root, file.path));
  }

  /** Runs a handler. If it fails, that is logged and the answer is null. */
  guard<Result>(task: string, handler: () => Result): Result | null {
    try {
      return handler();
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      this.logFailure(task, error);
      return null;
    }
  }

  *guardSteps<Result>(task: string, steps: Steps<Result>): Steps<Result | null> {
    try {
      return yield* steps;
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      this.logFailure(task, error);
      return null;
    }
  }

  logFailure(task: string, error: unknown): void {
    const isForeseen = error instanceof InputError || error instanceof ResponseError;
    if (isForeseen) this.connection.console.warn(`${task}: ${error.message}`);
    else this.connection.console.error(`${task}: ${error instanceof Error ? error.stack : String(error)}`);
  }

  /** For a fault that only the user can mend, and that every keystroke would meet again. */
  showErrorOnce(message: string): void {
    this.show({ type: MessageType.Error, text: message, onceFor: message });
  }

  show({ type, text, details = [], onceFor }: Notice): void {
    if (onceFor !== undefined) {
      if (this.alreadyShown.has(onceFor)) return;
      this.alreadyShown.add(onceFor);
    }
    const sentences = [text, ...details.slice(0, detailsShown)];
    if (details.length > detailsShown) sentences.push(`The log has ${details.length - detailsShown} more.`);
    this.connection.console.warn([text, ...details].join('\n'));
    const params: ShowMessageParams = {
      type,
      message: `Pointee: ${withoutLinks(sentences.join(' '))}`,
    };
    void this.connection.sendNotification(ShowMessageNotification.type, params);
  }
}
