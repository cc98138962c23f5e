import { type InitializeResult, TextDocumentSyncKind } from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import type { GoSettings } from '../host/find-go';
import { checkWorkspaceCommand, showNoticeCommand } from '../protocol/extensions';
import { pathOf } from '../protocol/uris';
import type { Service } from '../service/service';
import { refreshAnnotations, registerAnnotations } from './annotations';
import { registerChanges } from './changes';
import { checkWorkspace } from './check-workspace';
import { codeActionKinds, CodeActions } from './code-actions';
import { configureAtStart, followChanges } from './configuration';
import { connect } from './connection';
import { Diagnostics } from './diagnostics';
import { DiskSync } from './disk-sync';
import { followDocuments } from './documents';
import { hover } from './hover';
import { registerMemoryRequests } from './memory';
import { Pacer } from './pacer';
import { type Notice, Session } from './session';
import { Surveys } from './surveys';

/** Serves one client on standard input and output, until it exits. */
export function serve(service: Service, flags: GoSettings): void {
  const pacer = new Pacer();
  const connection = connect(pacer, () => session.guard('looking at the disk', () => disk.glance()));
  const session: Session = new Session(connection, service, pacer, flags);
  const diagnostics = new Diagnostics(session);
  const disk: DiskSync = new DiskSync(session, (impact) => {
    diagnostics.surroundingsChanged(impact);
    refreshAnnotations(session);
  });
  const codeActions = new CodeActions(session, diagnostics, disk);
  const surveys = new Surveys(session);

  connection.onInitialize((params) => {
    session.capabilities = params.capabilities;
    configureAtStart(session, params);
    return describeServer(diagnostics);
  });
  connection.onInitialized(() => {
    followChanges(session, diagnostics);
    disk.watch();
  });
  followDocuments(session, diagnostics, disk);
  registerMemoryRequests(session, diagnostics);
  registerAnnotations(session);
  registerChanges(session, surveys);

  connection.onHover((params) => session.guard('hover', () => hover(session, diagnostics, surveys, params)));
  connection.languages.diagnostics.on(({ textDocument }, token) =>
    diagnostics.pull(pathOf(textDocument.uri), token),
  );
  connection.onCodeAction(async (params, token) => {
    await diagnostics.prepare(pathOf(params.textDocument.uri), params.range.start, token);
    return session.guard('code actions', () => codeActions.list(params));
  });
  connection.onCodeActionResolve((action) => codeActions.resolve(action));
  connection.onExecuteCommand(({ command, arguments: [notice] = [] }, token, progress) => {
    if (command === checkWorkspaceCommand) {
      disk.verifyAll();
      return checkWorkspace(session, diagnostics, token, progress);
    }
    if (command === showNoticeCommand) session.show(notice as Notice);
    return null;
  });
  connection.listen();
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
      executeCommandProvider: {
        commands: [checkWorkspaceCommand, showNoticeCommand],
        workDoneProgress: true,
      },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    },
  };
}
