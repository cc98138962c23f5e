/** The panel's requests to the language server. A failure is an answer too, so that the panel can show it. */
import type { CancellationToken } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import {
  type Answer,
  type ExportRequest,
  memoryMethods,
  type Standpoint,
  type StartsRequest,
  type View,
  type ViewRequest,
  type Warning,
} from '../../../server/src/protocol/memory';
import type { Overview, OverviewRequest } from '../../../server/src/protocol/overview';
import type { StartList } from '../../../server/src/protocol/starts';
import { withProgress } from '../progress';

/** Most answers come sooner, and a notification would only flash. */
const patienceMs = 1500;

export async function requestView(client: LanguageClient, request: ViewRequest): Promise<Answer<View>> {
  const answer = await askWithProgress<View>(client, 'tracing the function', memoryMethods.view, request);
  return answer ?? { problem: 'Tracing was cancelled.' };
}

export async function requestOverview(
  client: LanguageClient,
  request: OverviewRequest,
): Promise<Answer<Overview>> {
  const answer = await askWithProgress<Overview>(
    client,
    'drawing the overview',
    memoryMethods.overview,
    request,
  );
  return answer ?? { problem: 'The overview was cancelled.' };
}

export function requestDemonstration(
  client: LanguageClient,
  warning: Warning,
): Promise<Answer<Standpoint> | undefined> {
  return askWithProgress(client, 'looking for a path', memoryMethods.demonstrate, warning);
}

export function requestExport(
  client: LanguageClient,
  request: ExportRequest,
): Promise<Answer<string> | undefined> {
  return askWithProgress(client, 'exporting the memory diagram', memoryMethods.export, request);
}

export function requestStarts(
  client: LanguageClient,
  request: StartsRequest,
  token: CancellationToken,
): Promise<Answer<StartList>> {
  return ask(client, memoryMethods.starts, request, token);
}

export function releaseTrace(client: LanguageClient): void {
  if (!client.isRunning()) return;
  client.sendNotification(memoryMethods.release).catch((error: unknown) => {
    client.warn('The trace could not be released.', error, false);
  });
}

/** Undefined if the user cancels it. */
function askWithProgress<Result>(
  client: LanguageClient,
  activity: string,
  method: string,
  request: object,
): Promise<Answer<Result> | undefined> {
  const send = async (
    workDoneToken: string,
    token: CancellationToken,
  ): Promise<Answer<Result> | undefined> => {
    const answer = await ask<Result>(client, method, { ...request, workDoneToken }, token);
    return token.isCancellationRequested ? undefined : answer;
  };
  return withProgress(client, `Pointee: ${activity}`, send, patienceMs);
}

async function ask<Result>(
  client: LanguageClient,
  method: string,
  request: object,
  token?: CancellationToken,
): Promise<Answer<Result>> {
  try {
    return await (token
      ? client.sendRequest<Answer<Result>>(method, request, token)
      : client.sendRequest<Answer<Result>>(method, request));
  } catch (error) {
    if (token?.isCancellationRequested) return { problem: 'It was cancelled.' };
    client.error(`${method} failed.`, error, false);
    return { problem: "Pointee's server did not answer; the Output view has the cause." };
  }
}
