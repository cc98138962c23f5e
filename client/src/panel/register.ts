import * as v from 'valibot';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { showFaultCommand } from '../../../server/src/protocol/extensions';
import {
  type Cursor,
  type Standpoint,
  type Warning,
  warningSchema,
} from '../../../server/src/protocol/memory';
import { pathOf } from '../../../server/src/protocol/uris';
import { withoutLinks } from '../../../server/src/protocol/links';
import { requireAnalysed } from '../documents';
import { reach } from '../tour';
import { cursorIn } from './editor-link';
import { savedStateSchema } from './messages';
import { standpointAt } from './navigator';
import { MemoryPanel } from './panel';
import { requestDemonstration } from './server';

const viewType = 'pointee.memory';

/** Adds "Show Memory Diagram" and "Show how this goes wrong". There is one panel at most, and it comes back after a reload. */
export function registerPanel(context: vscode.ExtensionContext, client: LanguageClient): void {
  let current: MemoryPanel | undefined;

  const adopt = (panel: vscode.WebviewPanel, standpoint: Standpoint): MemoryPanel => {
    panel.onDidDispose(() => (current = undefined));
    current = new MemoryPanel(panel, client, context.extensionUri, standpoint);
    return current;
  };

  const panelFor = (standpoint: Standpoint): MemoryPanel => {
    reach('pointee.hasShownMemory');
    const create = (): vscode.WebviewPanel =>
      vscode.window.createWebviewPanel(viewType, 'Memory', vscode.ViewColumn.Beside, { enableScripts: true });
    return current ?? adopt(create(), standpoint);
  };

  const showMemory = (uri?: unknown, line?: unknown, character?: unknown): void => {
    const cursor = cursorFor(uri, line, character);
    if (cursor) panelFor(standpointAt(cursor)).open(cursor);
  };

  const showFault = async (warning: unknown): Promise<void> => {
    const found = await findFault(client, v.parse(warningSchema, warning));
    if (found) panelFor(found).openAt(found);
  };

  const deserializeWebviewPanel = (panel: vscode.WebviewPanel, state: unknown): Promise<void> => {
    const saved = v.safeParse(savedStateSchema, state);
    if (saved.success && !current) adopt(panel, saved.output.standpoint).refresh();
    else panel.dispose();
    return Promise.resolve();
  };

  context.subscriptions.push(
    vscode.commands.registerCommand('pointee.showMemory', showMemory),
    vscode.commands.registerCommand(showFaultCommand, showFault),
    vscode.window.registerWebviewPanelSerializer(viewType, { deserializeWebviewPanel }),
  );
}

/** Tells the user why, if the server finds no step at which the warning comes true. */
async function findFault(client: LanguageClient, warning: Warning): Promise<Standpoint | undefined> {
  const answer = await requestDemonstration(client, warning);
  if (!answer) return undefined;
  if ('result' in answer) return answer.result;
  // Without a button, a notification is cut to one short line.
  void vscode.window.showInformationMessage(withoutLinks(answer.problem), 'OK');
  return undefined;
}

/** A CodeLens or a link gives a URI's text and a line from 1. A menu gives a `Uri`, and the palette nothing. */
function cursorFor(uri: unknown, line: unknown, character: unknown): Cursor | undefined {
  if (typeof uri === 'string' && typeof line === 'number') {
    return { path: pathOf(uri), line, character: typeof character === 'number' ? character : undefined };
  }
  const wanted = uri instanceof vscode.Uri || typeof uri === 'string' ? uri.toString() : undefined;
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (candidate) =>
      candidate?.document.languageId === 'go' &&
      (wanted === undefined || candidate.document.uri.toString() === wanted),
  );
  return requireAnalysed(editor, 'to see its memory')
    ? cursorIn(editor.document, editor.selection.active)
    : undefined;
}
