import * as vscode from 'vscode';

/** What the server is told of. A file's earlier version in a diff, for one, has another scheme. */
export const goDocuments = [
  { language: 'go', scheme: 'file' },
  { language: 'go', scheme: 'untitled' },
];

export function isAnalysed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(goDocuments, document) > 0;
}

/** For a command that needs Go code. If the editor has none that is analysed, it says so and gives false. */
export function requireAnalysed(
  editor: vscode.TextEditor | undefined,
  purpose: string,
): editor is vscode.TextEditor {
  if (editor && isAnalysed(editor.document)) return true;
  void vscode.window.showInformationMessage(
    editor?.document.languageId === 'go'
      ? `Go to the file itself ${purpose}: this is another version of it.`
      : `Open a Go file and put the cursor in a function ${purpose}.`,
  );
  return false;
}
