// Nothing fails silently: what the user sees when something cannot be done, and the ways out.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { goMod, writeFiles } from '../support/folder';
import { lostWrite, setterOnValue } from '../support/samples';
import { startEditor, type Editor } from './harness';
import { chooseAction, lineWith, notification, openLightBulb, runCommand, warnings } from './workbench';

let editor: Editor;

before(async () => {
  const files = {
    'go.mod': goMod,
    'main.go': setterOnValue,
    'fresh/main.go':
      'package main\n\ntype Order struct{ n int }\n\nfunc show(order Order) { println(order.n) }\n\nvar hook = show\n',
    'team/main.go': lostWrite,
    'team/.pointee.json': '{\n  // Ours.\n  "largeCopyBytes": 64\n}\n',
    'faulty/main.go': lostWrite,
    'faulty/.pointee.json': '{ "rules": { "lock-cpy": "off" } }',
  };
  editor = await startEditor({ files });
  await editor.open('main.go');
  await warnings(editor.page).waitFor();
});
afterEach(async (t) => {
  await editor.screenshot(t.name.replace(/\W+/g, '-'));
  await runCommand(editor.page, 'Notifications: Clear All Notifications');
});
after(() => editor?.stop());

test('a fix that cannot be made has its reason in the light bulb, and advice behind it', async () => {
  await chooseAction(
    await openLightBulb(editor.page, 'side', 's.side *='),
    'Cannot give `Scale` a pointer receiver',
  );
  await notification(editor.page, 'Use `&Sq{2}` at main.go:10').waitFor();
});

test('Fix All says what it left', async () => {
  await runCommand(editor.page, 'Pointee: Fix All in File');
  await notification(editor.page, 'Fix All left a warning in main.go').waitFor();
});

test('a refactoring that turns out to be impossible says why', async () => {
  await editor.open('fresh/main.go');
  await chooseAction(await openLightBulb(editor.page, 'order', 'show(order'), 'Pass `order` as a pointer');
  await notification(editor.page, '`show` is used as a value at main.go:7').waitFor();
});

test('Check Workspace names a faulty project file', async () => {
  await runCommand(editor.page, 'Pointee: Check Workspace');
  await notification(editor.page, 'did you mean "lock-copy"').waitFor();
  await notification(editor.page, 'could not check 1 more').waitFor();
});

test('the light bulb turns a rule off in the project file, which keeps its comments', async () => {
  const { page } = editor;
  await editor.open('team/main.go');
  await warnings(page).waitFor();
  await chooseAction(
    await openLightBulb(page, 'Price', 'item.Price'),
    'Turn off lost-range-write in this project',
  );
  await warnings(page).waitFor({ state: 'detached' });
  await lineWith(page, 'item.Price').waitFor();
  assert.equal(
    readFileSync(join(editor.folder, 'team/.pointee.json'), 'utf8'),
    '{\n  // Ours.\n  "largeCopyBytes": 64,\n  "rules": {\n    "lost-range-write": "off"\n  }\n}\n',
  );
});

test('the old side of a diff is said to be another version', async () => {
  const { page } = editor;
  const git = (...args: string[]) => execFileSync('git', args, { cwd: editor.folder, stdio: 'ignore' });
  git('init');
  git('add', '.');
  // Git adds code actions as it starts, and VS Code then drops those of an open menu. So it starts only now.
  writeFiles(editor.folder, {
    'main.go': `${setterOnValue}\n// Changed.\n`,
    '.vscode/settings.json': '{ "git.enabled": true }',
  });
  await editor.open('main.go');
  await page.locator('.statusbar-item [aria-label*="Checkout Branch"]').waitFor();
  await runCommand(page, 'Git: Open Changes');
  await page
    .locator('.monaco-diff-editor .editor.original .view-line')
    .last()
    .click({ position: { x: 5, y: 5 } });
  await runCommand(page, 'Pointee: Show Memory Diagram');
  await notification(page, 'this is another version of it').waitFor();
});
