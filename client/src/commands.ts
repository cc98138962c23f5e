import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { ExecuteCommandRequest, type LanguageClient, WorkDoneProgress } from 'vscode-languageclient/node';
import {
  checkWorkspaceCommand,
  fixAllKind,
  type WorkspaceCheckSummary,
} from '../../server/src/protocol/extensions';
import { requireAnalysed } from './documents';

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
  const summary = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: 'Pointee: checking', cancellable: true },
    (progress, token) => requestCheck(client, progress, token),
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

/** Undefined if the user cancels. */
async function requestCheck(
  client: LanguageClient,
  progress: vscode.Progress<{ message?: string; increment: number }>,
  token: vscode.CancellationToken,
): Promise<WorkspaceCheckSummary | undefined> {
  const workDoneToken = randomUUID();
  let shownPercentage = 0;
  const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (report) => {
    if (report.kind !== 'report' || report.percentage === undefined) return;
    progress.report({ message: report.message, increment: report.percentage - shownPercentage });
    shownPercentage = report.percentage;
  });
  try {
    return await client.sendRequest(
      ExecuteCommandRequest.type,
      { command: checkWorkspaceCommand, workDoneToken },
      token,
    );
  } catch (error) {
    if (token.isCancellationRequested) return undefined;
    throw error;
  } finally {
    listener.dispose();
  }
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
