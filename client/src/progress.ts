import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { type LanguageClient, WorkDoneProgress } from 'vscode-languageclient/node';

/** Shows a request's progress in a notification. Undefined if the user cancels it there. */
export function withProgress<Result>(
  client: LanguageClient,
  title: string,
  request: (workDoneToken: string, token: vscode.CancellationToken) => Promise<Result>,
): Thenable<Result | undefined> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    const workDoneToken = randomUUID();
    let shownPercentage = 0;
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (report) => {
      if (report.kind !== 'report' || report.percentage === undefined) return;
      progress.report({ message: report.message, increment: report.percentage - shownPercentage });
      shownPercentage = report.percentage;
    });
    try {
      return await request(workDoneToken, token);
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      throw error;
    } finally {
      listener.dispose();
    }
  });
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
