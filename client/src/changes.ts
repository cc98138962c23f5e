import * as vscode from 'vscode';
import type { LanguageClient, Range } from 'vscode-languageclient/node';
import {
  type ChangeList,
  type ChangesAnswer,
  changesMethod,
  findChangesCommand,
} from '../../server/src/protocol/changes';
import { withoutLinks } from '../../server/src/protocol/links';
import { ChangeTree, locationOf } from './change-tree';
import { requireAnalysed } from './documents';
import { withProgress } from './progress';

/** What the editor's built-in extension for the References view takes. */
interface ReferencesInput {
  readonly contextValue: string;
  readonly title: string;
  readonly location: vscode.Location;
  resolve(): Promise<ChangeTree | undefined>;
  with(location: vscode.Location): ReferencesInput;
}

interface ReferencesView {
  setInput(input: ReferencesInput): void;
}

export function registerChanges(context: vscode.ExtensionContext, client: LanguageClient): void {
  const findChanges = async (uri?: unknown, range?: Range): Promise<void> => {
    const location = typeof uri === 'string' && range ? locationOf({ uri, range }) : cursorLocation();
    const list = location && (await search(client, location));
    if (!list) return;
    const view = await vscode.extensions.getExtension<ReferencesView>('vscode.references-view')?.activate();
    if (view) return view.setInput(inputAt(client, location, list));
    // The user has turned that extension off.
    const changes = list.sites.filter(({ group }) => group === 'change').map(locationOf);
    await vscode.commands.executeCommand(
      'editor.action.showReferences',
      location.uri,
      location.range.start,
      changes,
    );
  };
  context.subscriptions.push(vscode.commands.registerCommand(findChangesCommand, findChanges));
}

function cursorLocation(): vscode.Location | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!requireAnalysed(editor, 'to find what changes a name')) return undefined;
  return new vscode.Location(editor.document.uri, editor.selection.active);
}

/** The view resolves an input again when the user refreshes it, and that is a new search. */
function inputAt(client: LanguageClient, location: vscode.Location, first?: ChangeList): ReferencesInput {
  let unshown = first;
  return {
    contextValue: findChangesCommand,
    title: 'Changes',
    location,
    with: (moved) => inputAt(client, moved),
    async resolve() {
      const list = unshown ?? (await search(client, location));
      unshown = undefined;
      return list && new ChangeTree(list);
    },
  };
}

/** Undefined if the user cancels, or has been told why there is no answer. */
async function search(
  client: LanguageClient,
  { uri, range }: vscode.Location,
): Promise<ChangeList | undefined> {
  const { asUri, asPosition } = client.code2ProtocolConverter;
  const place = { textDocument: { uri: asUri(uri) }, position: asPosition(range.start) };
  const answer = await withProgress(client, 'Pointee: finding changes', (workDoneToken, token) =>
    client.sendRequest<ChangesAnswer>(changesMethod, { ...place, workDoneToken }, token),
  );
  if (!answer || !('problem' in answer)) return answer;
  void vscode.window.showInformationMessage(`Pointee: ${withoutLinks(answer.problem)}`);
  return undefined;
}
