import {
  createConnection,
  TextDocumentSyncKind,
  type Connection,
  type InitializeResult,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import type { GoSettings } from '../host/find-go';
import type { Service } from '../service/service';
import { registerAnnotations } from './annotations';
import { checkWorkspace } from './check-workspace';
import { codeActionKinds, codeActions, resolveCodeAction } from './code-actions';
import { configureAtStart, followChanges } from './configuration';
import { Diagnostics } from './diagnostics';
import { followDocuments } from './documents';
import { hover } from './hover';
import { registerMemoryRequests } from './memory';
import { Pacer } from './pacer';
import { checkWorkspaceCommand } from './protocol';
import { Session } from './session';
import { pathOf } from './uris';

/** Serves one client on standard input and output, until it exits. */
export function serve(service: Service, flags: GoSettings): void {
  const pacer = new Pacer();
  const connection = connect(pacer);
  const session = new Session(connection, service, pacer, flags);
  const diagnostics = new Diagnostics(session);

  connection.onInitialize((params) => {
    session.capabilities = params.capabilities;
    configureAtStart(session, params);
    return describeServer(diagnostics);
  });
  connection.onInitialized(() => followChanges(session, diagnostics));
  followDocuments(session, diagnostics);
  registerMemoryRequests(connection, service);
  registerAnnotations(session);

  connection.onHover((params) => session.guard('hover', () => hover(session, diagnostics, params)));
  connection.languages.diagnostics.on(({ textDocument }, token) =>
    diagnostics.pull(pathOf(textDocument.uri), token),
  );
  connection.onCodeAction(async (params, token) => {
    await diagnostics.prepare(pathOf(params.textDocument.uri), params.range.start, token);
    return session.guard('code actions', () => codeActions(session, diagnostics, params));
  });
  connection.onCodeActionResolve(
    (action) => session.guard(action.title, () => resolveCodeAction(session, action)) ?? action,
  );
  connection.onExecuteCommand(({ command }, token, progress) =>
    command === checkWorkspaceCommand ? checkWorkspace(session, diagnostics, token, progress) : null,
  );
  connection.listen();
}

/** The pacer hears of a message as its bytes arrive, and again once it has been handled. */
function connect(pacer: Pacer): Connection {
  process.stdin.on('data', () => pacer.noteMessage());
  return createConnection(process.stdin, process.stdout, {
    messageStrategy: {
      handleMessage(message, handle) {
        const handled = handle(message);
        pacer.noteMessage();
        return handled;
      },
    },
  });
}

function describeServer({ clientPulls }: Diagnostics): InitializeResult {
  return {
    serverInfo: { name: 'Pointee', version },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      hoverProvider: true,
      inlayHintProvider: true,
      codeLensProvider: {},
      codeActionProvider: { codeActionKinds, resolveProvider: true },
      diagnosticProvider: clientPulls
        ? { interFileDependencies: true, workspaceDiagnostics: false }
        : undefined,
      executeCommandProvider: { commands: [checkWorkspaceCommand], workDoneProgress: true },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    },
  };
}
