import { modify } from 'jsonc-parser';
import * as vscode from 'vscode';
import { turnOffRuleCommand } from '../../server/src/protocol/extensions';

/** The light bulb's "Turn off". A project file overrides the settings, so where there is one it is the place. */
export function registerTurnOffRule(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand(turnOffRuleCommand, (rule: string, projectFile?: string) =>
      projectFile === undefined
        ? turnOffInSettings(rule)
        : turnOffInProject(rule, vscode.Uri.parse(projectFile)),
    ),
  );
}

async function turnOffInSettings(rule: string): Promise<void> {
  const settings = vscode.workspace.getConfiguration('pointee');
  const { globalValue, workspaceValue } = settings.inspect<Record<string, string>>('rules') ?? {};
  const isSetByWorkspace = workspaceValue?.[rule] !== undefined;
  const levels = { ...(isSetByWorkspace ? workspaceValue : globalValue), [rule]: 'off' };
  const { Workspace, Global } = vscode.ConfigurationTarget;
  await settings.update('rules', levels, isSetByWorkspace ? Workspace : Global);
  offerToOpen(
    `${rule} is now off in your settings.`,
    'Open Settings',
    'workbench.action.openSettings',
    'pointee.rules',
  );
}

async function turnOffInProject(rule: string, uri: vscode.Uri): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const hadUnsavedChanges = document.isDirty;
  const text = document.getText();
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  const edit = new vscode.WorkspaceEdit();
  for (const { offset, length, content } of modify(text, ['rules', rule], 'off', { formattingOptions })) {
    edit.replace(
      uri,
      new vscode.Range(document.positionAt(offset), document.positionAt(offset + length)),
      content,
    );
  }
  const isApplied = await vscode.workspace.applyEdit(edit);
  if (isApplied && hadUnsavedChanges) {
    offerToOpen(`${rule} will be off once you save .pointee.json.`, 'Open It', 'vscode.open', uri);
  } else if (isApplied && (await document.save())) {
    offerToOpen(`${rule} is now off in .pointee.json.`, 'Open It', 'vscode.open', uri);
  } else {
    throw new Error(`${rule} is still on, because ${uri.fsPath} could not be changed.`);
  }
}

function offerToOpen(message: string, button: string, command: string, argument: unknown): void {
  void vscode.window
    .showInformationMessage(`Pointee: ${message}`, button)
    .then((choice) => choice && vscode.commands.executeCommand(command, argument));
}
