import {
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type ClientCapabilities,
  type Connection,
  type ShowMessageParams,
} from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { GoSettings } from '../host/find-go';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';
import { isWithin } from '../workspace/paths';
import type { Pacer } from './pacer';
import { ownClientCapability } from './protocol';
import { defaultSettings } from './settings';
import { uriOf } from './uris';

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

  logFailure(task: string, error: unknown): void {
    if (error instanceof InputError) this.connection.console.warn(`${task}: ${error.message}`);
    else this.connection.console.error(`${task}: ${error instanceof Error ? error.stack : String(error)}`);
  }

  /** For a fault that only the user can mend, and that every keystroke would meet again. */
  showErrorOnce(message: string): void {
    if (this.alreadyShown.has(message)) return;
    this.alreadyShown.add(message);
    const params: ShowMessageParams = { type: MessageType.Error, message: `Pointee: ${message}` };
    void this.connection.sendNotification(ShowMessageNotification.type, params);
  }
}
