import * as vscode from 'vscode';
import { ExecuteCommandRequest, type LanguageClient } from 'vscode-languageclient/node';
import {
  checkWorkspaceCommand,
  fixAllKind,
  type WorkspaceCheckSummary,
} from '../../server/src/protocol/extensions';
import { requireAnalysed } from './documents';
import { counted, withProgress } from './progress';

export const restartCommand = 'pointee.restartServer';
export const showLogCommand = 'pointee.showLog';

export function registerCommands(context: vscode.ExtensionContext, client: LanguageClient): void {
  const { registerCommand } = vscode.commands;
  context.subscriptions.push(
    registerCommand('pointee.checkWorkspace', () => checkWorkspace(client)),
    registerCommand('pointee.fixAll', fixAll),
    registerCommand(restartCommand, () => (client.isRunning() ? client.restart() : client.start())),
    registerCommand(showLogCommand, () => client.outputChannel.show(true)),
  );
}

async function fixAll(): Promise<void> {
  if (!requireAnalysed(vscode.window.activeTextEditor, 'to fix it')) return;
  await vscode.commands.executeCommand('editor.action.codeAction', { kind: fixAllKind, apply: 'first' });
}

async function checkWorkspace(client: LanguageClient): Promise<void> {
  if (!vscode.workspace.workspaceFolders) {
    void vscode.window.showInformationMessage('Pointee: open a folder to check it.');
    return;
  }
  const summary = await withProgress<WorkspaceCheckSummary>(
    client,
    'Pointee: checking',
    (workDoneToken, token) =>
      client.sendRequest(
        ExecuteCommandRequest.type,
        { command: checkWorkspaceCommand, workDoneToken },
        token,
      ),
  );
  if (!summary) return;
  if (summary.warnings > 0) await vscode.commands.executeCommand('workbench.actions.view.problems');
  const found = `${counted(summary.warnings, 'warning')} in ${counted(summary.files, 'file')}`;
  if (summary.unchecked === undefined) {
    void vscode.window.showInformationMessage(`Pointee found ${found}.`);
  } else if (summary.files > 0) {
    void vscode.window.showWarningMessage(
      `Pointee found ${found}, and could not check ${summary.unchecked} more.`,
    );
  }
}
