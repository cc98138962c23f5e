// A client that talks to the built `pointee lsp` over its standard input and output.
import { spawn, type ChildProcess } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { TestContext } from 'node:test';
import { PassThrough } from 'node:stream';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createMessageConnection,
  type ClientCapabilities,
  type CodeAction,
  type Diagnostic,
  type MessageConnection,
  type Position,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { cliPath } from './cli';
import { goMod, makeFolder, type Files } from './folder';

export interface ClientOptions {
  capabilities?: ClientCapabilities;
  /** Sent as the initialization options, and as the answer when the server asks for settings. */
  settings?: object;
  /** The workspace's folders, relative to the one that holds the files. */
  roots?: string[];
  env?: NodeJS.ProcessEnv;
  /** For Node, and for `pointee lsp`. */
  nodeFlags?: string[];
  flags?: string[];
}

/** What VS Code with Pointee's extension announces, as far as the server asks. */
export const vsCode: ClientCapabilities = {
  workspace: {
    workspaceEdit: { documentChanges: true, normalizesLineEndings: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
  textDocument: {
    codeAction: { dataSupport: true, disabledSupport: true, resolveSupport: { properties: ['edit'] } },
  },
  experimental: { pointee: true },
};

const patienceMs = 60_000;

/** Starts a server on a new module with these files, and ends it with the test. */
export async function startServer(
  t: TestContext,
  files: Files,
  options: ClientOptions = {},
): Promise<LspClient> {
  const client = new LspClient(makeFolder({ 'go.mod': goMod, ...files }), options);
  t.after(() => client.dispose());
  client.initializeResult = await client.connection.sendRequest('initialize', {
    processId: process.pid,
    capabilities: options.capabilities ?? {},
    initializationOptions: options.settings,
    workspaceFolders: (options.roots ?? ['.']).map((name) => ({ name, uri: client.uri(name) })),
  });
  await client.connection.sendNotification('initialized', {});
  return client;
}

export class LspClient {
  readonly server: ChildProcess;
  readonly connection: MessageConnection;
  /** Every request and notification from the server that `next` has not yet taken. */
  readonly inbox: { method: string; params }[] = [];
  initializeResult;
  private readonly outgoing = new PassThrough({ highWaterMark: 1 << 20 });
  private readonly arrivals = new EventEmitter();
  private readonly documents = new Map<string, TextDocument>();

  constructor(
    readonly folder: string,
    options: ClientOptions,
  ) {
    const env = { ...process.env, ...options.env };
    const args = [...(options.nodeFlags ?? []), cliPath, 'lsp', ...(options.flags ?? [])];
    this.server = spawn(process.execPath, args, { env });
    this.server.stderr!.pipe(process.stderr, { end: false });
    this.outgoing.pipe(this.server.stdin!);
    this.connection = createMessageConnection(this.server.stdout!, this.outgoing);
    const receive = (method: string, params: unknown) => {
      this.inbox.push({ method, params });
      this.arrivals.emit('message');
      return method === 'workspace/configuration' ? [options.settings ?? null] : null;
    };
    this.connection.onNotification((method, params) => void receive(method, params));
    this.connection.onRequest(receive);
    this.connection.listen();
  }

  /** As VS Code spells it, with a drive as `c%3A`. */
  uri(name: string): string {
    if (name.startsWith('untitled:')) return name;
    const { href } = pathToFileURL(join(this.folder, name));
    return href.replace(/(?<=^file:\/\/\/)(\w):/, (_drive, letter) => `${letter.toLowerCase()}%3A`);
  }

  /** An open document must be named exactly as it was opened. A closed file may be spelt in any way. */
  isUriOf(name: string, uri: string): boolean {
    if (this.documents.has(name) || !uri.startsWith('file:')) return uri === this.uri(name);
    return relative(join(this.folder, name), fileURLToPath(uri)) === '';
  }

  /** Sends all that `send` sends in one write, so that the server finds the messages waiting together. */
  async together(send: () => Promise<unknown>): Promise<void> {
    this.outgoing.unpipe();
    await send();
    this.server.stdin!.write(this.outgoing.read());
    this.outgoing.pipe(this.server.stdin!);
  }

  reportChanges(...names: string[]): Promise<void> {
    const changes = names.map((name) => ({ uri: this.uri(name), type: 2 }));
    return this.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
  }

  actionsAt(name: string, text: string, context: object = {}): Promise<CodeAction[]> {
    return this.requestAt('textDocument/codeAction', name, text, {
      context: { diagnostics: [], ...context },
    });
  }

  /** As an editor does when the user chooses the action. */
  async resolve(action: CodeAction): Promise<CodeAction> {
    return action.edit ? action : this.connection.sendRequest('codeAction/resolve', action);
  }

  async open(name: string, text = readFileSync(join(this.folder, name), 'utf8')): Promise<void> {
    const textDocument = { uri: this.uri(name), languageId: 'go', version: 1, text };
    this.documents.set(name, TextDocument.create(textDocument.uri, 'go', 1, text));
    await this.connection.sendNotification('textDocument/didOpen', { textDocument });
  }

  async close(name: string): Promise<void> {
    this.documents.delete(name);
    await this.connection.sendNotification('textDocument/didClose', {
      textDocument: { uri: this.uri(name) },
    });
  }

  /** Where this text first stands in an open document. */
  positionOf(name: string, text: string): Position {
    const document = this.documents.get(name)!;
    const offset = document.getText().indexOf(text);
    if (offset < 0) throw new Error(`${name} does not contain ${text}`);
    return document.positionAt(offset);
  }

  /** Replaces the first occurrence, as an incremental change. */
  replace(name: string, before: string, text: string): Promise<void> {
    const document = this.documents.get(name)!;
    const start = this.positionOf(name, before);
    const end = document.positionAt(document.offsetAt(start) + before.length);
    const contentChanges = [{ range: { start, end }, text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    return this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
  }

  /** Sends a request about the place where this text first stands. */
  requestAt(method: string, name: string, text: string, extra: object = {}) {
    const position = this.positionOf(name, text);
    const place = {
      textDocument: { uri: this.uri(name) },
      position,
      range: { start: position, end: position },
    };
    return this.connection.sendRequest<never>(method, { ...place, ...extra });
  }

  /** Takes the first such message, waiting for it if need be, and gives its parameters. */
  async next(method: string, matches: (params) => boolean = () => true) {
    const signal = AbortSignal.timeout(patienceMs);
    for (;;) {
      const index = this.inbox.findIndex((message) => message.method === method && matches(message.params));
      if (index >= 0) return this.inbox.splice(index, 1)[0].params;
      await once(this.arrivals, 'message', { signal }).catch(() => {
        throw new Error(`No matching ${method} among ${JSON.stringify(this.inbox)}`);
      });
    }
  }

  /** The next diagnostics that are pushed for the file's current version. */
  async diagnostics(name: string): Promise<Diagnostic[]> {
    const isCurrent = ({ uri, version }) =>
      this.isUriOf(name, uri) && version === this.documents.get(name)?.version;
    return (await this.next('textDocument/publishDiagnostics', isCurrent)).diagnostics;
  }

  /** What a file would hold after the edit. */
  textAfter(edit: WorkspaceEdit, name: string): string {
    const uri = this.uri(name);
    const document =
      this.documents.get(name) ??
      TextDocument.create(uri, 'go', 0, readFileSync(join(this.folder, name), 'utf8').replace(/^\uFEFF/, ''));
    const versioned = edit.documentChanges?.flatMap((change) =>
      'edits' in change && this.isUriOf(name, change.textDocument.uri) ? change.edits : [],
    );
    const plain = Object.entries(edit.changes ?? {}).find(([changed]) => this.isUriOf(name, changed))?.[1];
    return TextDocument.applyEdits(document, (versioned ?? plain ?? []) as never);
  }

  dispose(): void {
    this.connection.dispose();
    this.server.kill();
  }
}
