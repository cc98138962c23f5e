import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import * as vscode from 'vscode';
import { openLessonCommand } from '../../server/src/protocol/extensions';
import { ruleLinksIn } from './rule-pages';

const lessonFolderName = /^\d\d-[a-z-]+$/;

/** Lessons are opened as copies, since edits inside the extension's folder would be lost at its next update. */
export function registerLessons(context: vscode.ExtensionContext): void {
  const originals = context.asAbsolutePath('examples');
  const copies = copiesFolder(context);
  context.subscriptions.push(
    vscode.commands.registerCommand(openLessonCommand, (wanted?: unknown) =>
      openLesson(originals, copies, wanted),
    ),
    vscode.languages.registerDocumentLinkProvider('go', {
      provideDocumentLinks: (document) => (isLesson(context, document.uri) ? ruleLinksIn(document) : []),
    }),
  );
}

export function isLesson(context: vscode.ExtensionContext, uri: vscode.Uri): boolean {
  return uri.fsPath.startsWith(copiesFolder(context) + sep);
}

function copiesFolder({ globalStorageUri }: vscode.ExtensionContext): string {
  return vscode.Uri.joinPath(globalStorageUri, 'lessons').fsPath;
}

/** `wanted` names a lesson's folder, such as `07-range`. Without one, the user picks. */
async function openLesson(originals: string, copies: string, wanted: unknown): Promise<void> {
  const lessons = (await readdir(originals)).filter((name) => lessonFolderName.test(name)).sort();
  const lesson = lessons.find((name) => name === wanted) ?? (await pickLesson(lessons));
  if (!lesson) return;
  for (const file of ['go.mod', 'README.md', ...lessons.map((name) => join(name, 'main.go'))]) {
    await copyIfMissing(join(originals, file), join(copies, file));
  }
  await vscode.window.showTextDocument(vscode.Uri.file(join(copies, lesson, 'main.go')), {
    viewColumn: await columnForCode(),
    preview: false,
  });
}

async function pickLesson(lessons: readonly string[]): Promise<string | undefined> {
  const items = lessons.map((name) => {
    const [number, ...words] = name.split('-');
    return { name, label: `${Number(number)}. ${words.join(' ')}` };
  });
  const picked = await vscode.window.showQuickPick(items, { title: 'Open a lesson' });
  return picked?.name;
}

async function copyIfMissing(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  try {
    // A plain copy would be read-only wherever the installation is.
    await writeFile(to, await readFile(from), { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}

/**
 * Where code is showing already, or else a new column on the left. The diagram opens to the right of the
 * code, so it then shares the walkthrough's column instead of squeezing in a third.
 */
async function columnForCode(): Promise<vscode.ViewColumn> {
  const { activeTextEditor, visibleTextEditors, tabGroups } = vscode.window;
  const column = [activeTextEditor, ...visibleTextEditors].find((editor) => editor?.viewColumn)?.viewColumn;
  if (column) return column;
  if (tabGroups.activeTabGroup.activeTab) {
    await vscode.commands.executeCommand('workbench.action.newGroupLeft');
  }
  return vscode.ViewColumn.Active;
}
