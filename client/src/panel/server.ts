/** The panel's requests to the language server. A failure is an answer too, so that the panel can show it. */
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

export function requestView(client: LanguageClient, request: ViewRequest): Promise<Answer<View>> {
  return ask(client, memoryMethods.view, request);
}

export function requestOverview(client: LanguageClient, request: OverviewRequest): Promise<Answer<Overview>> {
  return ask(client, memoryMethods.overview, request);
}

export function requestDemonstration(client: LanguageClient, warning: Warning): Promise<Answer<Standpoint>> {
  return ask(client, memoryMethods.demonstrate, warning);
}

export function requestExport(client: LanguageClient, request: ExportRequest): Promise<Answer<string>> {
  return ask(client, memoryMethods.export, request);
}

export function requestStarts(client: LanguageClient, request: StartsRequest): Promise<Answer<StartList>> {
  return ask(client, memoryMethods.starts, request);
}

export function releaseTrace(client: LanguageClient): void {
  if (!client.isRunning()) return;
  client.sendNotification(memoryMethods.release).catch((error: unknown) => {
    client.warn('The trace could not be released.', error, false);
  });
}

async function ask<Result>(client: LanguageClient, method: string, request: object): Promise<Answer<Result>> {
  try {
    return await client.sendRequest<Answer<Result>>(method, request);
  } catch (error) {
    client.error(`${method} failed.`, error, false);
    return { problem: "Pointee's server did not answer; the Output view has the cause." };
  }
}
