import {
  CodeActionKind,
  type Hover,
  type InitializeResult,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { interruptibly } from '../base/interruption';
import { once } from '../base/memo';
import type { GoSettings } from '../host/find-go';
import { checkWorkspaceCommand, fixAllKind, showNoticeCommand } from '../protocol/extensions';
import { pathOf } from '../protocol/uris';
import type { Service } from '../service/service';
import { refreshAnnotations, registerAnnotations } from './annotations';
import { registerChanges } from './changes';
import { configureAtStart, followChanges } from './configuration';
import { connect } from './connection';
import { Diagnostics } from './diagnostics';
import { DiskSync } from './disk-sync';
import { followDocuments } from './documents';
import { Forgetting } from './forgetting';
import { HeapKeeper } from './heap-keeper';
import { hover } from './hover';
import { LongRequests } from './long-requests';
import { registerMemoryRequests } from './memory';
import { Pacer } from './pacer';
import { type Notice, Session } from './session';
import { Surveys } from './surveys';

const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, fixAllKind];

/** Serves one client on standard input and output, until it exits. */
export function serve(service: Service, flags: GoSettings): void {
  const pacer = new Pacer(() => heap.charge());
  const connection = connect(pacer, () => {
    heap.noteWork();
    session.guard('looking at the disk', () => disk.glance());
  });
  const session: Session = new Session(connection, service, pacer, flags);
  const diagnostics = new Diagnostics(session);
  const disk: DiskSync = new DiskSync(session, (impact) => {
    diagnostics.surroundingsChanged(impact);
    refreshAnnotations(session);
  });
  const requests = new LongRequests(session, diagnostics);
  const codeActions = once(async () => {
    const { CodeActions } = await import('./checking');
    return new CodeActions(session, diagnostics, disk, requests);
  });
  const surveys = new Surveys(session);
  const dropTrace = registerMemoryRequests(session, requests);
  const heap: HeapKeeper = new HeapKeeper(
    new Forgetting(session, diagnostics, [dropTrace, () => surveys.drop()]),
  );

  connection.onInitialize((params) => {
    session.capabilities = params.capabilities;
    configureAtStart(session, params);
    return describeServer(diagnostics);
  });
  connection.onInitialized(() => {
    followChanges(session, diagnostics);
    disk.watch();
  });
  followDocuments(session, diagnostics, disk, heap);
  registerAnnotations(session, requests);
  registerChanges(session, surveys);

  connection.onHover((params, token) => {
    diagnostics.hovered(pathOf(params.textDocument.uri));
    const answer = (): Hover | null => hover(session, diagnostics, surveys, params);
    return requests.runAt('hover', params.textDocument, () => interruptibly(answer), token);
  });
  connection.languages.diagnostics.on(({ textDocument }, token) =>
    diagnostics.pull(pathOf(textDocument.uri), token),
  );
  connection.onCodeAction(async (params, token) => (await codeActions()).list(params, token));
  connection.onCodeActionResolve(async (action, token) => (await codeActions()).resolve(action, token));
  connection.onExecuteCommand(async ({ command, arguments: [notice] = [] }, token, progress) => {
    if (command === checkWorkspaceCommand) {
      const { checkWorkspace } = await import('./checking');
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
