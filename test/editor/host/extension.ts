import assert from 'node:assert/strict';
import { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { lostWrite, lostWriteFixed, lostWriteWithCaller } from '../../support/samples';

const { executeCommand } = vscode.commands;
const folder = vscode.workspace.workspaceFolders![0].uri;

async function write(name: string, text: string): Promise<vscode.Uri> {
  const uri = vscode.Uri.joinPath(folder, name);
  await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  return uri;
}

async function open(name: string, text: string): Promise<vscode.TextDocument> {
  return (await vscode.window.showTextDocument(await write(name, text))).document;
}

async function until(what: string, holds: () => unknown): Promise<void> {
  const deadline = Date.now() + 50_000;
  while (!(await holds())) {
    assert.ok(Date.now() < deadline, `gave up waiting until ${what}`);
    await sleep(50);
  }
}

async function findings(uri: vscode.Uri, count: number): Promise<vscode.Diagnostic[]> {
  const own = () => vscode.languages.getDiagnostics(uri).filter(({ source }) => source === 'pointee');
  await until(`${uri.path} has ${count} findings`, () => own().length === count);
  return own();
}

async function applyPreferredFix(uri: vscode.Uri): Promise<void> {
  const [{ range }] = await findings(uri, 1);
  const howManyToResolve = 1;
  let actions: vscode.CodeAction[] = [];
  // VS Code gives none at all if it drops the request, as it may while other extensions start.
  await until('there are code actions', async () => {
    const command = 'vscode.executeCodeActionProvider';
    actions = await executeCommand(command, uri, range, 'quickfix', howManyToResolve);
    return actions.length > 0;
  });
  const preferred = actions.find(({ isPreferred }) => isPreferred);
  assert.ok(preferred?.edit, `no preferred fix among [${actions.map(({ title }) => title).join('; ')}]`);
  assert.ok(await vscode.workspace.applyEdit(preferred.edit));
}

async function withSetting(name: string, value: unknown, body: () => Promise<unknown>): Promise<void> {
  const settings = vscode.workspace.getConfiguration('pointee');
  await settings.update(name, value, vscode.ConfigurationTarget.Workspace);
  try {
    await body();
  } finally {
    await settings.update(name, undefined, vscode.ConfigurationTarget.Workspace);
  }
}

/** This suite runs in the process that started the server. */
function serverProcessId(): number {
  const own = process
    ._getActiveHandles()
    .find(
      (handle) =>
        handle instanceof ChildProcess && handle.exitCode === null && handle.spawnargs.includes('lsp'),
    );
  assert.ok(own, 'the server is not running');
  return own.pid;
}

describe('Pointee in the extension host', () => {
  it('warns of a lost write, and the quick fix mends it', async () => {
    const document = await open('fix/main.go', lostWrite);
    const [warning] = await findings(document.uri, 1);
    assert.deepEqual([warning.severity, warning.range.start.line], [vscode.DiagnosticSeverity.Warning, 6]);
    await applyPreferredFix(document.uri);
    assert.equal(document.getText(), lostWriteFixed);
    await findings(document.uri, 0);
  });

  it('fixes the callers in a file that is not open', async () => {
    const caller = await write('callers/main.go', lostWriteWithCaller['main.go']);
    await applyPreferredFix((await open('callers/reset.go', lostWriteWithCaller['reset.go'])).uri);
    assert.match((await vscode.workspace.openTextDocument(caller)).getText(), /reset\(&config\)/);
  });

  it('fixes a whole file from the palette', async () => {
    const loop = /\tfor [^}]*}\n/;
    const document = await open('all/main.go', lostWrite.replace(loop, '$&$&'));
    await findings(document.uri, 2);
    // 250 ms after an editor opens or its warnings change, VS Code asks for actions itself, and drops a request
    // that is under way. No person is quick enough to meet that.
    await until('the file is edited', async () => {
      await sleep(500);
      if (document.isDirty) return true;
      await executeCommand('pointee.fixAll');
      for (let turn = 0; turn < 60 && !document.isDirty; turn++) await sleep(50);
      return document.isDirty;
    });
    await findings(document.uri, 0);
    assert.equal(document.getText(), lostWriteFixed.replace(loop, '$&$&'));
  });

  it('checks a tab that was never saved', async () => {
    const document = await vscode.workspace.openTextDocument({ language: 'go', content: lostWrite });
    await vscode.window.showTextDocument(document);
    await findings(document.uri, 1);
  });

  it('follows the settings and the project file', async () => {
    const { uri } = await open('levels/main.go', lostWrite);
    await findings(uri, 1);
    await withSetting('rules', { 'lost-range-write': 'off' }, () => findings(uri, 0));
    await findings(uri, 1);
    await write('levels/.pointee.json', '{"version": 1, "rules": {"lost-range-write": "off"}}');
    await findings(uri, 0);
  });

  it('turns a rule off in the settings', async () => {
    const { uri } = await open('off/main.go', lostWrite);
    await findings(uri, 1);
    await executeCommand('pointee.turnOffRule', 'lost-range-write');
    await findings(uri, 0);
    await vscode.workspace
      .getConfiguration('pointee')
      .update('rules', undefined, vscode.ConfigurationTarget.Global);
    await findings(uri, 1);
  });

  it("follows the Go extension's settings, unless its own say otherwise", async () => {
    await write('tags/values.go', '//go:build !pointers\n\npackage main\n\ntype Items []Item\n');
    await write('tags/pointers.go', '//go:build pointers\n\npackage main\n\ntype Items []*Item\n');
    const { uri } = await open('tags/main.go', lostWrite.replace('cart []Item', 'cart Items'));
    await findings(uri, 1);
    // Without that extension its settings are not registered, and can only be written as text.
    await write('.vscode/settings.json', '{ "go.buildTags": "pointers" }');
    await findings(uri, 0);
    await withSetting('buildTags', ['other'], () => findings(uri, 1));
    await write('.vscode/settings.json', '{}');
  });

  it('hides only the warning that gopls also gives', async () => {
    const { uri } = await open('gopls/main.go', lostWrite);
    const [{ range }] = await findings(uri, 1);
    const gopls = vscode.languages.createDiagnosticCollection('go');
    const report = (source: string) =>
      gopls.set(uri, [Object.assign(new vscode.Diagnostic(range, 'x'), { source })]);
    await withSetting('goplsDuplicates', 'hide', async () => {
      report('unusedwrite');
      await findings(uri, 0);
      report('printf');
      await findings(uri, 1);
      report('unusedwrite');
      await findings(uri, 0);
    });
    await withSetting('goplsDuplicates', 'show', () => findings(uri, 1));
    gopls.dispose();
  });

  it('fills the Problems panel with files that are not open', async () => {
    const uri = await write('closed/main.go', lostWrite);
    await executeCommand('pointee.checkWorkspace');
    await findings(uri, 1);
  });

  it('restarts a server that was killed, which then knows the unsaved text', async () => {
    const document = await open('killed/main.go', lostWrite);
    await findings(document.uri, 1);
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, new vscode.Position(7, 0), '\t\titem.Price = 2\n');
    await vscode.workspace.applyEdit(edit);
    await findings(document.uri, 2);

    const killed = serverProcessId();
    process.kill(killed, 'SIGKILL');
    await findings(document.uri, 0);
    await findings(document.uri, 2);
    assert.notEqual(serverProcessId(), killed);
  });
});
