import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { View } from '../../../server/src/protocol/memory';
import {
  EXAMPLE_INPUT,
  isCall,
  type StartItem,
  startLabel,
  type StartList,
} from '../../../server/src/protocol/starts';
import { requestStarts } from './server';

interface Choice extends vscode.QuickPickItem {
  start?: string;
}

/** Asks where the function is to be called from. The list opens at once, and fills when the callers have been run. */
export async function pickStart(client: LanguageClient, view: View): Promise<string | undefined> {
  if (view.start === undefined) {
    throw new Error(`${view.name} has no caller to pick, since Go itself calls it.`);
  }
  const search = new vscode.CancellationTokenSource();
  const choices = requestStarts(client, { subject: view.standpoint.subject }, search.token).then((answer) => {
    if (search.token.isCancellationRequested) return [];
    if ('problem' in answer) throw new Error(answer.problem);
    return choicesOf(answer.result, view.start);
  });
  const choice = await vscode.window.showQuickPick(choices, {
    title: `${view.name}: called from`,
    placeHolder: 'A test, subtest or caller to take the values from',
    matchOnDetail: true,
  });
  search.cancel();
  return choice?.start;
}

function choicesOf({ starts, untried }: StartList, current: string | undefined): Choice[] {
  const choiceOf = (item: StartItem): Choice => ({
    start: item.id,
    label: plain(startLabel(item.id)),
    description: isCall(item.id) ? item.remark : meaningOf(item.id),
    detail: plain(item.arguments),
    iconPath: new vscode.ThemeIcon(item.id === current ? 'check' : 'blank'),
  });
  const calls = starts.filter(({ id }) => isCall(id));
  const missed = untried === 1 ? '1 possible caller' : `${untried} possible callers`;
  const absence = calls.length === 0 ? 'no call was found' : '';
  const note = untried > 0 ? `${missed} could not be followed to the end` : absence;
  return [
    ...calls.map(choiceOf),
    { label: note, kind: vscode.QuickPickItemKind.Separator },
    ...starts.filter(({ id }) => !isCall(id)).map(choiceOf),
  ];
}

function meaningOf(start: string): string {
  return start === EXAMPLE_INPUT ? 'small invented values' : 'no caller is run';
}

/** A list draws `$(name)` as an icon. */
function plain(text: string): string {
  return text.replaceAll('$(', '\\$(');
}
