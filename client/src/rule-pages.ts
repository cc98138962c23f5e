import * as vscode from 'vscode';
import { name, publisher } from '../../package.json';
import { explainRuleCommand } from '../../server/src/lsp/protocol';

const linkPrefix = '/rules/';

/** The pages ship in the extension, so they open offline. */
export function registerRulePages(context: vscode.ExtensionContext): void {
  const pages = vscode.Uri.joinPath(context.extensionUri, 'docs', 'rules');
  context.subscriptions.push(
    vscode.commands.registerCommand(explainRuleCommand, (rule?: unknown) => openPage(pages, rule)),
    vscode.window.registerUriHandler({
      handleUri: ({ path }) => openPage(pages, path.slice(linkPrefix.length)),
    }),
  );
}

/** A warning's link may not run a command, and a link to the file would show its Markdown as source. */
export function rulePageLink(rule: string): vscode.Uri {
  return vscode.Uri.from({
    scheme: vscode.env.uriScheme,
    authority: `${publisher}.${name}`,
    path: linkPrefix + rule,
  });
}

/** Given anything but a rule's id, it offers them all. */
async function openPage(pages: vscode.Uri, rule: unknown): Promise<void> {
  const files = await vscode.workspace.fs.readDirectory(pages);
  const ids = files.flatMap(([file]) => /^([a-z-]+)\.md$/.exec(file)?.[1] ?? []);
  const id =
    ids.find((candidate) => candidate === rule) ??
    (await vscode.window.showQuickPick(ids, { title: 'Explain a rule' }));
  if (id) {
    await vscode.commands.executeCommand(
      'markdown.showPreviewToSide',
      vscode.Uri.joinPath(pages, `${id}.md`),
    );
  }
}
