import * as vscode from 'vscode';
import type { LanguageClient, Range } from 'vscode-languageclient/node';
import { aliasesMethod } from '../../server/src/protocol/extensions';
import { requireAnalysed } from './documents';

const MESSAGE_MS = 4000;

/** Adds "Highlight Aliases". The marks stay until the text changes or the cursor leaves them. */
export function registerAliases(context: vscode.ExtensionContext, client: LanguageClient): void {
  const decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('focusBorder'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.findMatchForeground'),
  });
  let marked: { editor: vscode.TextEditor; ranges: vscode.Range[] } | undefined;

  const clear = (): void => {
    marked?.editor.setDecorations(decoration, []);
    marked = undefined;
  };

  const highlight = async (): Promise<void> => {
    const editor = vscode.window.activeTextEditor;
    if (!requireAnalysed(editor, 'to see its aliases')) return;
    const ranges = await aliasesAtCursor(client, editor);
    clear();
    marked = { editor, ranges };
    editor.setDecorations(decoration, ranges);
    if (ranges.length === 0) {
      vscode.window.setStatusBarMessage('Pointee: put the cursor on a variable in a function.', MESSAGE_MS);
    }
  };

  context.subscriptions.push(
    decoration,
    vscode.commands.registerCommand('pointee.highlightAliases', highlight),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === marked?.editor.document) clear();
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor !== marked?.editor) return;
      if (!marked.ranges.some((range) => range.contains(textEditor.selection.active))) clear();
    }),
  );
}

async function aliasesAtCursor(
  client: LanguageClient,
  { document, selection }: vscode.TextEditor,
): Promise<vscode.Range[]> {
  const { version } = document;
  const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
  const ranges = await client.sendRequest<Range[] | null>(aliasesMethod, params);
  return ranges && document.version === version ? client.protocol2CodeConverter.asRanges(ranges) : [];
}
