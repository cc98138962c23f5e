import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient/node';
import { showFixesCommand } from '../../server/src/protocol/extensions';

/** A hover's "Fix" link goes to the warning and opens its quick fixes. */
export function registerFixLink(context: vscode.ExtensionContext): void {
  const showFixes = async (uri: string, { start }: Range): Promise<void> => {
    const selection = new vscode.Range(start.line, start.character, start.line, start.character);
    await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection });
    await vscode.commands.executeCommand('editor.action.quickFix');
  };
  context.subscriptions.push(vscode.commands.registerCommand(showFixesCommand, showFixes));
}
