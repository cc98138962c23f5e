/** The walkthrough: opening it for `npm start`, and ticking each step when the user has really done it. */
import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { name, publisher } from '../../package.json';

/** `npm start` leaves this file in the folder that it opens. */
const requestFileName = '.pointee-tour';

/** The walkthrough's steps wait for these context keys. */
type Milestone = 'pointee.hasHovered' | 'pointee.hasFixed' | 'pointee.hasShownMemory';

export function reach(milestone: Milestone): void {
  void vscode.commands.executeCommand('setContext', milestone, true);
}

/** Only what is done in a lesson counts, since the steps speak of the lessons. */
export function tourMiddleware(isLesson: (uri: vscode.Uri) => boolean): Middleware {
  return {
    async provideHover(document, position, token, next) {
      const hover = await next(document, position, token);
      if (hover && isLesson(document.uri)) reach('pointee.hasHovered');
      return hover;
    },
    async provideCodeActions(document, range, context, token, next) {
      const actions = await next(document, range, context, token);
      for (const action of isLesson(document.uri) ? (actions ?? []) : []) {
        if (!(action instanceof vscode.CodeAction) || !action.isPreferred) continue;
        // VS Code runs an action's command once its edit has been applied.
        action.command = {
          title: '',
          command: 'setContext',
          arguments: ['pointee.hasFixed' satisfies Milestone, true],
        };
      }
      return actions;
    },
  };
}

/** The request is used up, so that a reload brings back whatever the user has opened since. */
export async function openTourIfRequested(): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!folder) return;
  try {
    await vscode.workspace.fs.delete(vscode.Uri.joinPath(folder, requestFileName));
  } catch {
    return;
  }
  const { executeCommand } = vscode.commands;
  for (const part of ['Sidebar', 'AuxiliaryBar', 'Panel']) {
    await executeCommand(`workbench.action.close${part}`);
  }
  await executeCommand('workbench.action.editorLayoutSingle');
  await executeCommand('workbench.action.openWalkthrough', `${publisher}.${name}#tour`);
}
