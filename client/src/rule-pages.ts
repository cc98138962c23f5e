import * as vscode from 'vscode';
import { contributes, name, publisher } from '../../package.json';
import { explainRuleCommand, openLessonCommand } from '../../server/src/protocol/extensions';

const linkPrefix = '/rules/';
const rules = Object.entries(contributes.configuration.properties['pointee.rules'].properties);

/** The target of a link or a picture that is one of the extension's own files. */
const ownTargetPattern = /(?<=\]\()[\w./-]+\.(?:svg|md|go)(?=\))/g;

/**
 * The pages ship in the extension, so they open offline. They get a view of their own: Markdown's preview would
 * open a lesson's original instead of the user's copy, and its colours for a diff are hard to read.
 */
export function registerRulePages(context: vscode.ExtensionContext): void {
  let panel: vscode.WebviewPanel | undefined;

  /** Given anything but a rule's id, it offers them all. */
  async function openPage(wanted?: unknown): Promise<void> {
    const id = rules.find(([candidate]) => candidate === wanted)?.[0] ?? (await pickRule());
    if (!id) return;
    if (!panel) {
      panel = createPanel(context.extensionUri);
      panel.onDidDispose(() => (panel = undefined));
    }
    const { webview } = panel;
    panel.title = id;
    panel.reveal();
    webview.html = await pageHtml(webview, context.extensionUri, id);
  }

  context.subscriptions.push(
    vscode.commands.registerCommand(explainRuleCommand, openPage),
    vscode.window.registerUriHandler({ handleUri: ({ path }) => openPage(path.slice(linkPrefix.length)) }),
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

/** Links each rule's id in a lesson to its page. */
export function ruleLinksIn(document: vscode.TextDocument): vscode.DocumentLink[] {
  return [...document.getText().matchAll(/[a-z]+(?:-[a-z]+)+/g)]
    .filter(([word]) => rules.some(([id]) => id === word))
    .map(({ 0: id, index }) => ({
      range: new vscode.Range(document.positionAt(index), document.positionAt(index + id.length)),
      target: vscode.Uri.parse(commandFor(`${id}/README.md`)),
      tooltip: 'Read about this mistake',
    }));
}

async function pickRule(): Promise<string | undefined> {
  const items = rules.map(([label, { description }]) => ({ label, detail: description }));
  return (await vscode.window.showQuickPick(items, { title: 'Explain a rule', matchOnDetail: true }))?.label;
}

function createPanel(extensionUri: vscode.Uri): vscode.WebviewPanel {
  const panel = vscode.window.createWebviewPanel('pointee.rule', 'Rule', vscode.ViewColumn.Beside, {
    enableCommandUris: [explainRuleCommand, openLessonCommand],
    enableFindWidget: true,
    localResourceRoots: [extensionUri],
  });
  panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
  return panel;
}

async function pageHtml(webview: vscode.Webview, extensionUri: vscode.Uri, id: string): Promise<string> {
  const addressOf = (path: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(extensionUri, path)).toString();
  const folder = `server/src/rules/${id}`;
  const source = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extensionUri, folder, 'README.md'));
  const markdown = new TextDecoder()
    .decode(source)
    .replace(
      ownTargetPattern,
      (target) => `<${target.endsWith('.svg') ? addressOf(`${folder}/${target}`) : commandFor(target)}>`,
    );
  const body = await vscode.commands.executeCommand<string>('markdown.api.render', markdown);
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; img-src ${webview.cspSource}" />
    <title>${id}</title>
    <link rel="stylesheet" href="${addressOf('media/rule-page.css')}" />
  </head>
  <body><main>${body}</main></body>
</html>`;
}

/** A page links to lessons, to other rules, and to the index, for which the list of rules stands in. */
function commandFor(target: string): string {
  const lesson = /([^/]+)\/main\.go$/.exec(target)?.[1];
  const [command, argument] = lesson
    ? [openLessonCommand, lesson]
    : [explainRuleCommand, /([^/]+)\/README\.md$/.exec(target)?.[1]];
  return `command:${command}?${encodeURIComponent(JSON.stringify([argument]))}`;
}
