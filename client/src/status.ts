import * as vscode from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';
import { type FileStatus, statusMethod } from '../../server/src/protocol/extensions';
import { withoutLinks } from '../../server/src/protocol/links';
import { restartCommand, showLogCommand } from './commands';
import { goDocuments } from './documents';

const showLog = { title: 'Show log', command: showLogCommand };
const restart = { title: 'Restart', command: restartCommand };

/** The entry in the status bar's language item: whether the server runs, and what it lacks for the active file. */
export function showStatus(context: vscode.ExtensionContext, client: LanguageClient): void {
  const item = vscode.languages.createLanguageStatusItem('pointee.status', goDocuments);
  const missingByUri = new Map<string, readonly string[]>();
  item.name = 'Pointee';
  item.text = 'Pointee';

  function update(): void {
    const missing = missingByUri.get(vscode.window.activeTextEditor?.document.uri.toString() ?? '') ?? [];
    item.busy = client.state === State.Starting;
    item.command = showLog;
    item.severity = vscode.LanguageStatusSeverity.Information;
    if (item.busy) {
      item.detail = 'Starting';
    } else if (!client.isRunning()) {
      item.detail = 'The server has stopped';
      item.severity = vscode.LanguageStatusSeverity.Error;
      item.command = restart;
    } else if (missing.length > 0) {
      item.detail = withoutLinks(missing.join(' '));
      item.severity = vscode.LanguageStatusSeverity.Warning;
    } else {
      item.detail = 'Ready';
    }
  }

  context.subscriptions.push(
    item,
    client.onDidChangeState(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => missingByUri.delete(uri.toString())),
    client.onNotification(statusMethod, ({ uri, missing }: FileStatus) => {
      missingByUri.set(uri, missing);
      update();
    }),
  );
}
