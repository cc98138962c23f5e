import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { ExportRequest, Standpoint, Subject } from '../../../server/src/protocol/memory';
import type { Overview } from '../../../server/src/protocol/overview';
import type { ImageFormat } from './messages';
import { requestExport } from './server';

type Format = ExportRequest['format'] | ImageFormat;

interface Choice extends vscode.QuickPickItem {
  format: Format;
  toClipboard?: boolean;
}

const choices: Choice[] = [
  {
    label: 'Copy as Mermaid',
    description: 'this step, to paste into GitHub',
    format: 'mermaid',
    toClipboard: true,
  },
  { label: 'Save as Mermaid', description: 'this step', format: 'mermaid' },
  { label: 'Save as SVG', description: 'this step', format: 'svg' },
  { label: 'Save as PNG', description: 'this step', format: 'png' },
  { label: 'Save as Markdown', description: 'every step', format: 'markdown' },
  {
    label: 'Save as HTML',
    description: 'one page with the source, to step through in a browser',
    format: 'html',
  },
];

const extensions: Record<Format, string> = {
  mermaid: 'mmd',
  svg: 'svg',
  png: 'png',
  markdown: 'md',
  html: 'html',
};

/** Asks what to export. Only the webview can make an image, so `capture` asks it to, and `saveExport` follows. */
export async function offerExport(
  client: LanguageClient,
  standpoint: Standpoint,
  capture: (format: ImageFormat) => void,
): Promise<void> {
  const choice = await vscode.window.showQuickPick(choices, { title: 'Export the memory diagram' });
  if (!choice) return;
  const { format } = choice;
  if (format === 'svg' || format === 'png') {
    capture(format);
    return;
  }
  const answer = await requestExport(client, { standpoint, format });
  if (!answer) return;
  if ('problem' in answer) throw new Error(answer.problem);
  if (choice.toClipboard) await copyMermaid(answer.result);
  else await saveExport(standpoint, format, answer.result);
}

/** It gives the very text that the panel has drawn. */
export async function offerOverviewExport({ subject, name, mermaid }: Overview): Promise<void> {
  const offered = choices
    .filter(({ format }) => format === 'mermaid')
    .map((choice) => ({ ...choice, description: choice.description?.replace('this step', 'the overview') }));
  const choice = await vscode.window.showQuickPick(offered, { title: 'Export the overview' });
  if (choice?.toClipboard) await copyMermaid(mermaid);
  else if (choice) await saveAs(subject, `${name}-overview`, 'mermaid', mermaid);
}

async function copyMermaid(source: string): Promise<void> {
  await vscode.env.clipboard.writeText(`\`\`\`mermaid\n${source}\`\`\`\n`);
  vscode.window.setStatusBarMessage('Copied the diagram as Mermaid', 4000);
}

/** A PNG's `data` is in base64. */
export async function saveExport({ subject, step }: Standpoint, format: Format, data: string): Promise<void> {
  const hasEveryStep = format === 'markdown' || format === 'html';
  const stem = `${subject.name ?? 'memory'}${hasEveryStep ? '' : `-step-${step + 1}`}`;
  await saveAs(subject, stem, format, data);
}

async function saveAs(subject: Subject, stem: string, format: Format, data: string): Promise<void> {
  const source = vscode.Uri.file(subject.path);
  const folder = (vscode.workspace.getWorkspaceFolder(source) ?? vscode.workspace.workspaceFolders?.[0])?.uri;
  const defaultUri = folder && vscode.Uri.joinPath(folder, `${stem}.${extensions[format]}`);
  const target = await vscode.window.showSaveDialog({
    defaultUri,
    filters: { [format]: [extensions[format]] },
  });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(data, format === 'png' ? 'base64' : 'utf8'));
  vscode.window.setStatusBarMessage(`Saved ${vscode.workspace.asRelativePath(target)}`, 4000);
}
