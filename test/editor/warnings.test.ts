// What only a screen shows of a warning, with the .vsix installed, in a folder that is not trusted.
import assert from 'node:assert/strict';
import { after, afterEach, before, test } from 'node:test';
import { goMod } from '../support/folder';
import { lostWrite, lostWriteWithCaller } from '../support/samples';
import { startEditor, type Editor } from './harness';
import { hoverWord, lineWith, openLightBulb, runCommand, warnings, webview } from './workbench';

let editor: Editor;

before(async () => {
  const files = {
    'go.mod': goMod,
    'main.go': lostWrite,
    'fix/main.go': lostWrite,
    'preview/main.go': lostWriteWithCaller['main.go'],
    'preview/reset.go': lostWriteWithCaller['reset.go'].replace('config.Port = 80', 'println(config.Port)'),
    'pasted.go': 'var p *int\nfmt.Println(“p:”,\u00a0*p)\nfmt.Println(\n',
    'missing/main.go': 'package main\n\nimport "example.com/gone"\n\nvar p *int = &gone.X\nvar n = 2 * *p\n',
  };
  editor = await startEditor({ files, untrusted: true });
});
afterEach((t) => editor.screenshot(t.name.replace(/\W+/g, '-')));
after(() => editor?.stop());

test("the warning's hover explains it, and its link opens the rule's page", async () => {
  const { page } = editor;
  await editor.open('main.go');
  await page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
  await warnings(page).waitFor();
  const hover = await hoverWord(page, 'Price', 'item.Price');
  await hover.getByText('Quick Fix...').waitFor();
  assert.match(await hover.innerText(), /item.*is a copy of.*cart/);
  await editor.screenshot('warning-hover');

  await hover.locator('a.code-link').click();
  await webview(page).locator('pre code').first().waitFor();
  assert.equal(await webview(page).locator('h1').innerText(), 'lost-range-write');
  const diagram = webview(page).locator('img').first();
  await diagram.evaluate((image: HTMLImageElement) => image.decode());
});

test('the light bulb offers the fix first, and it mends the code', async () => {
  const { page } = editor;
  await editor.open('fix/main.go');
  await lineWith(page, 'item.Price').waitFor();
  await warnings(page).waitFor();
  const rows = await openLightBulb(page, 'Price', 'item.Price');
  assert.match(
    (await rows.allInnerTexts()).join('\n'),
    /Explain lost-range-write\s+Ignore lost-range-write on this line/,
  );
  await editor.screenshot('light-bulb');

  await page.keyboard.press('Enter');
  await lineWith(page, 'cart[i].Price = 1').waitFor();
  await warnings(page).waitFor({ state: 'detached' });
});

test('a refactoring can be previewed with the callers that it changes', async () => {
  const { page } = editor;
  await editor.open('preview/reset.go');
  await openLightBulb(page, 'config', 'reset(config');
  await page.keyboard.press('Control+Enter');
  const preview = page.locator('.bulk-edit-panel');
  await preview.getByText('main.go').waitFor();
  await editor.screenshot('refactoring-preview');
  await preview.getByRole('button', { name: 'Apply' }).click();
  await lineWith(page, 'config *Config').waitFor();
});

test('a pasted fragment gets its warning and hover, and the status item names the line that is left', async () => {
  const { page } = editor;
  await editor.open('pasted.go');
  await lineWith(page, 'var p').waitFor();
  await warnings(page).waitFor();
  await (await hoverWord(page, 'p', 'var p')).getByText('is nil here').first().waitFor();
  await editor.screenshot('fragment-hover');
  await page.locator('[id="status.languageStatus"]').click();
  await page.locator('.hover-language-status', { hasText: 'Line 3 could not be read' }).waitFor();
});

test('the status item names what is missing', async () => {
  const { page } = editor;
  await editor.open('missing/main.go');
  const status = page.locator('[id="status.languageStatus"]');
  await status.locator('.codicon-bracket-dot').waitFor();
  await status.click();
  await page.locator('.hover-language-status', { hasText: 'example.com/gone' }).waitFor();
});

test("the server runs on Electron's stand-in, and finds Go", async () => {
  await runCommand(editor.page, 'Pointee: Show Log');
  await editor.page
    .locator('.output-view .view-line', { hasText: /Running\son\sElectron.*the\sGo\sin/ })
    .first()
    .waitFor();
});

test('a dereference is coloured unlike the multiplication beside it', async () => {
  const { page } = editor;
  await editor.open('missing/main.go');
  await page.waitForFunction(() => {
    const line = [...document.querySelectorAll('.view-line')].find(({ textContent }) =>
      /2\s\*/.test(textContent),
    );
    const stars = [...(line?.querySelectorAll('span > span') ?? [])].filter(({ textContent }) =>
      textContent.includes('*'),
    );
    return new Set(stars.map((star) => getComputedStyle(star).color)).size === 2;
  });
});
