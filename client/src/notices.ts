import * as vscode from 'vscode';
import { MessageType, ShowMessageNotification, type LanguageClient } from 'vscode-languageclient/node';

/** VS Code cuts a message to one short line unless it has a button, and the server's reasons are longer. */
export function showNotices(context: vscode.ExtensionContext, client: LanguageClient): void {
  const { showErrorMessage, showWarningMessage, showInformationMessage } = vscode.window;
  context.subscriptions.push(
    client.onNotification(ShowMessageNotification.type, async ({ type, message }) => {
      if (type !== MessageType.Error && type !== MessageType.Warning) {
        return void showInformationMessage(message);
      }
      const show = type === MessageType.Error ? showErrorMessage : showWarningMessage;
      if (await show(message, 'Show Log')) client.outputChannel.show(true);
    }),
  );
}
