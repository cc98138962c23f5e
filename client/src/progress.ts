import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { type LanguageClient, WorkDoneProgress } from 'vscode-languageclient/node';

/** Shows a request's progress in a notification, once it has taken `delayMs`. Undefined if the user cancels it there. */
export async function withProgress<Result>(
  client: LanguageClient,
  title: string,
  request: (workDoneToken: string, token: vscode.CancellationToken) => Promise<Result>,
  delayMs = 0,
): Promise<Result | undefined> {
  const workDoneToken = randomUUID();
  const cancellation = new vscode.CancellationTokenSource();
  const answer = request(workDoneToken, cancellation.token);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  const timer = setTimeout(() => {
    void vscode.window.withProgress(options, async (progress, token) => {
      token.onCancellationRequested(() => cancellation.cancel());
      const listener = followProgress(client, workDoneToken, progress);
      await Promise.allSettled([answer]);
      listener.dispose();
    });
  }, delayMs);
  try {
    return await answer;
  } catch (error) {
    if (cancellation.token.isCancellationRequested) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
}

function followProgress(
  client: LanguageClient,
  workDoneToken: string,
  progress: vscode.Progress<{ message?: string | undefined; increment: number }>,
): vscode.Disposable {
  let shownPercentage = 0;
  return client.onProgress(WorkDoneProgress.type, workDoneToken, (report) => {
    if (report.kind !== 'report' || report.percentage === undefined) return;
    progress.report({ message: report.message, increment: report.percentage - shownPercentage });
    shownPercentage = report.percentage;
  });
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
