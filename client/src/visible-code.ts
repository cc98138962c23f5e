import * as vscode from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';
import { type VisibleCode, visibleMethod } from '../../server/src/protocol/extensions';
import { isAnalysed } from './documents';

/** Scrolling fires an event for every frame. */
const SCROLL_PAUSE_MS = 100;

/** Tells the server what is on screen, which it checks first. */
export function reportVisibleCode(context: vscode.ExtensionContext, client: LanguageClient): void {
  let timer: NodeJS.Timeout | undefined;

  const report = (): void => {
    if (!client.isRunning()) return;
    const editors = vscode.window.visibleTextEditors.filter(({ document }) => isAnalysed(document));
    const parts = editors.flatMap(({ document, visibleRanges }) => {
      const uri = client.code2ProtocolConverter.asUri(document.uri);
      return visibleRanges.map(({ start, end }) => ({ uri, firstLine: start.line, lastLine: end.line }));
    });
    client.sendNotification(visibleMethod, { parts } satisfies VisibleCode).catch((error: unknown) => {
      client.warn('The server could not be told what is on screen.', error, false);
    });
  };

  context.subscriptions.push(
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) report();
    }),
    vscode.window.onDidChangeVisibleTextEditors(report),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
      if (!isAnalysed(textEditor.document)) return;
      clearTimeout(timer);
      timer = setTimeout(report, SCROLL_PAUSE_MS);
    }),
    { dispose: () => clearTimeout(timer) },
  );
}
