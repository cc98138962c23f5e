// One editor serves all of these, and each test starts by opening the panel on a line.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import type axeCore from 'axe-core';
import { goMod } from '../support/folder';
import { restockProgram } from '../support/restock';
import { checkArrows } from './arrow-geometry';
import { type Editor, startEditor } from './harness';
import { clickWord, openLightBulb, runCommand, warnings, webview } from './workbench';

declare const axe: typeof axeCore;

let editor: Editor;

before(async () => {
  editor = await startEditor({
    files: { 'go.mod': goMod, 'main.go': restockProgram },
    settings: { 'editor.codeLens': false },
  });
  await editor.open('main.go');
  await warnings(editor.page).first().waitFor();
});
after(() => editor.stop());

const inPanel = (selector: string) => webview(editor.page).locator(selector);
const button = (name: string) => webview(editor.page).getByRole('button', { name }).first();
const cellNamed = (name: string) => inPanel(`.cell[title^="${name}: "]`).first();
const atLine = (line: number) =>
  inPanel('.sentence .line').getByText(`line ${line}`, { exact: true }).waitFor();
const cursorAt = (line: number) =>
  editor.page.locator('.active-line-number').getByText(String(line), { exact: true }).waitFor();

async function openAt(code: string, word: string): Promise<void> {
  await clickWord(editor.page, word, code);
  await runCommand(editor.page, 'Pointee: Show Memory Diagram');
  const line = restockProgram.split('\n').findIndex((text) => text.includes(code)) + 1;
  await atLine(line);
}

async function press(key: string): Promise<void> {
  await inPanel('.canvas').first().press(key);
}

async function exported(choice: string, name: string): Promise<Buffer> {
  const { page, folder } = editor;
  await button('Export').click();
  await page.locator('.quick-input-list .monaco-list-row', { hasText: choice }).click();
  await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await page.locator('.statusbar', { hasText: `Saved ${name}` }).waitFor();
  return readFileSync(join(folder, name));
}

// The tests below step through `restock` with the unknown inputs that this one picks.
test('values come from a caller, or else from an example, until another start is picked', async () => {
  const startIs = (start: string) => inPanel('.start-name').filter({ hasText: start }).waitFor();
  await openAt('*a, *b = *b, *a', 'b');
  await startIs('main');
  assert.deepEqual(await inPanel('g.node .variables .name').allTextContents(), ['x', 'y', 'a', 'b']);
  await openAt('*first = 0', 'first');
  await startIs('example input');
  await button('Called from').click();
  await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'unknown inputs' }).click();
  await startIs('unknown inputs');
});

test("it opens at the cursor's line, with arrows that end on their cells", async () => {
  await openAt('*first = 0', 'first');
  assert.deepEqual(await inPanel('g.node .variables .name').allTextContents(), ['shop', 'stock', 'first']);
  assert.equal(await inPanel('td.changed').textContent(), '40');
  assert.equal(await inPanel('td.changed del').textContent(), '4');
  assert.deepEqual(await checkArrows(inPanel('.drawing')), { faults: [], count: 3 });
  assert.match(await inPanel('.remarks .warning').innerText(), /comes true here/);
});

test('keys, buttons and the slider step, the cursor follows, and boxes keep their places', async () => {
  await openAt('first := &stock[0]', 'first');
  const place = () =>
    inPanel('.box.object')
      .filter({ hasText: 'line 15' })
      .boundingBox()
      .then((box) => [box!.x, box!.y]);
  const before = await place();
  await press('ArrowRight');
  await Promise.all([atLine(17), cursorAt(17)]);
  await button('Next step').click();
  await Promise.all([atLine(18), cursorAt(18)]);
  assert.deepEqual(await place(), before);
  await inPanel('input[type=range]').fill('0');
  await Promise.all([atLine(11), cursorAt(11)]);
});

test('the step follows the cursor, into another function too', async () => {
  await openAt('*first = 0', 'first');
  await clickWord(editor.page, 'stock', 'stock := []int');
  await atLine(15);
  await clickWord(editor.page, 'Println');
  await atLine(29);
  assert.equal(await inPanel('h1').textContent(), 'main');
  assert.equal(await inPanel('.output').textContent(), '2 1\n');
});

test('it steps into a call and out of it', async () => {
  await openAt('x, y := 1, 2', 'y');
  await press('ArrowRight');
  await press('ArrowRight');
  await inPanel('.running').filter({ hasText: 'swap' }).waitFor();
  assert.deepEqual(await checkArrows(inPanel('.drawing')), { faults: [], count: 2 });
  await press('Shift+ArrowUp');
  await inPanel('.running').filter({ hasText: 'main' }).waitFor();
  assert.match((await cellNamed('x').getAttribute('title')) ?? '', /^x: int on the stack, 2/);
});

test('a cell lights what shares it, goes to its source and to its next change', async () => {
  await openAt('first := &stock[0]', 'first');
  await cellNamed('first').click();
  assert.deepEqual(await inPanel('.lit .name').allTextContents(), ['stock', 'first']);
  await cellNamed('stock').click();
  await cursorAt(15);
  assert.equal(await inPanel('.sentence .line').textContent(), 'line 16');
  await press('n');
  await atLine(17);
  await press('ArrowDown');
  assert.match(await inPanel('.selection').innerText(), /points to \[0\] of the \[2\]int \(line 15\)/);
  await press('Escape');
});

test('an assumption flips, and flips back', async () => {
  await openAt('*first = 0', 'first');
  await button('Take the other branch').click();
  await cellNamed('shop.closed').filter({ hasText: 'true' }).waitFor();
  await button('Undo').click();
  await cellNamed('shop.closed').filter({ hasText: 'false' }).waitFor();
});

test('a parameter can be nil, which panics, or an alias of another', async () => {
  await openAt('*a, *b = *b, *a', 'b');
  await button('Parameters').click();
  const set = async (value: string) => {
    await inPanel('#param-1').fill(value);
    await inPanel('#param-1').press('Enter');
  };
  await set('a');
  await inPanel('.start-name').filter({ hasText: 'example input' }).waitFor();
  await inPanel('.box.object').nth(1).waitFor({ state: 'detached' });
  assert.equal(await inPanel('.box.object').count(), 1);
  await set('nil');
  assert.match(await inPanel('.remarks .panic').innerText(), /nil/);
  await set('');
  await inPanel('.remarks .panic').waitFor({ state: 'detached' });
});

test('a long array unfolds on a click, and the picture zooms and fits', async () => {
  await openAt('long[0] = x', 'long');
  const elements = inPanel('.box.object .cell');
  const folded = await elements.count();
  await inPanel('.unfold').first().click();
  await elements.nth(folded).waitFor();
  await button('Fold everything').click();
  await elements.nth(folded).waitFor({ state: 'detached' });

  await openAt('x, y := 1, 2', 'y');
  await press('0');
  await inPanel('.surface[style*="scale(1)"]').waitFor();
  await press('+');
  await inPanel('.surface[style*="scale(1.25)"]').waitFor();
  await press('0');
});

test('it redraws as the user types, and keeps its picture while the code is broken', async () => {
  const { keyboard } = editor.page;
  await openAt('*first = 0', 'first');
  await clickWord(editor.page, 'first', '*first = 0');
  await keyboard.press('End');
  await keyboard.type(' +');
  await keyboard.type('= ');
  await inPanel('.remarks').getByText('restock has a syntax error').waitFor();
  assert.equal(await inPanel('g.node').count(), 4);
  for (let count = 0; count < 2; count++) await keyboard.press('Backspace');
  await keyboard.type(' 55');
  await inPanel('td.changed').filter({ hasText: '55' }).waitFor();
  await runCommand(editor.page, 'File: Revert File');
  await inPanel('td.changed').filter({ hasText: '55' }).waitFor({ state: 'detached' });
});

test('it exports Mermaid, SVG, PNG, Markdown and HTML', async () => {
  await openAt('*first = 0', 'first');
  const stem = `restock-step-${/\d+/.exec(await inPanel('.counter').innerText())}`;
  assert.match(String(await exported('Save as Mermaid', `${stem}.mmd`)), /^flowchart LR\n.*first → \[0\]/s);
  const svg = String(await exported('Save as SVG', `${stem}.svg`));
  assert.match(svg, /^<svg .*>restock<\/text>.*<path /s);
  assert.doesNotMatch(svg, /foreignObject|var\(|color\(|oklch\(/);
  const png = await exported('Save as PNG', `${stem}.png`);
  assert.equal(png.toString('latin1', 1, 4), 'PNG');
  assert.equal(png.readUInt32BE(16), Math.ceil(2 * Number(/width="([\d.]+)"/.exec(svg)![1])));
  assert.match(String(await exported('Save as Markdown', 'restock.md')), /## Step 2, line 12.*```mermaid/s);
  assert.match(String(await exported('Save as HTML', 'restock.html')), /<title>Memory of restock</);
});

test('the overview follows the cursor, goes to the source, and exports what it draws', async () => {
  const titled = (name: string) => inPanel('.overview h1').getByText(`Overview of ${name}`).waitFor();
  await openAt('*a, *b = *b, *a', 'b');
  await press('o');
  await titled('swap');
  await clickWord(editor.page, 'first', '*first = 0');
  await titled('restock');
  await inPanel('.overview .node.warning').click();
  await cursorAt(16);
  await inPanel('.overview .canvas').press('Escape');
  await inPanel('.overview .canvas').press('ArrowDown');
  assert.match(await inPanel('.overview .status').innerText(), /^shop \*Shop; parameter; must point to Shop/);
  await inPanel('.overview .canvas').press('Enter');
  await cursorAt(11);
  assert.match(String(await exported('Save as Mermaid', 'restock-overview.mmd')), /Warning, line 16/);
  await button('Back to the steps').click();
  await inPanel('.overview').waitFor({ state: 'hidden' });
  await atLine(18);
});

for (const [theme, kind] of [
  ['Light Modern', 'vscode-light'],
  ['Light High Contrast', 'vscode-high-contrast-light'],
  ['Dark High Contrast', 'vscode-high-contrast'],
  ['Dark Modern', 'vscode-dark'],
]) {
  test(`in ${theme}, boxes take the theme's colours and axe finds no fault`, async () => {
    const { page } = editor;
    await runCommand(page, 'Preferences: Color Theme');
    await page.locator('.quick-input-widget input[placeholder*="Theme"]').fill(theme);
    await page.locator('.quick-input-list .monaco-list-row', { hasText: theme }).first().click();
    await inPanel(`body[data-vscode-theme-kind="${kind}"]`).waitFor();
    await openAt('*first = 0', 'first');
    await editor.screenshot(`panel-${kind}`);

    const fill = await inPanel('.variables .value')
      .first()
      .evaluate((cell) => getComputedStyle(cell).backgroundColor);
    assert.equal(Number(/[\d.]+/.exec(fill)) > 0.5, kind.endsWith('light'), fill);
    await inPanel('body').evaluate(
      (_body, source) => window.eval(source),
      readFileSync(require.resolve('axe-core'), 'utf8'),
    );
    for (const pane of ['Parameters', 'As text', 'Keys', 'Assumptions', 'Overview']) {
      await button(pane).click();
      if (pane === 'Overview') await inPanel('.overview .viewport .node.warning').waitFor();
      const { violations: found } = await inPanel('body').evaluate(() => axe.run());
      assert.deepEqual(
        found.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
        [],
      );
    }
    await editor.screenshot(`overview-${kind}`);
    await button('Back to the steps').click();
  });
}

test('it recovers when the server restarts', async () => {
  await openAt('first := &stock[0]', 'first');
  // The picture is stale only while the server restarts, which is too brief for polling to be sure to see.
  await inPanel('main:not(.stale, .overview)').evaluate((main) => {
    new MutationObserver(() => {
      if (main.classList.contains('stale')) main.setAttribute('data-was-stale', '');
    }).observe(main, { attributeFilter: ['class'] });
  });
  await runCommand(editor.page, 'Pointee: Restart');
  await inPanel('main[data-was-stale]:not(.stale)').waitFor();
  await press('ArrowRight');
  await atLine(17);
});

test('it comes back after a window reload, at its step and with its choices', async () => {
  await openAt('*first = 0', 'first');
  await button('Take the other branch').click();
  await button('Undo').waitFor();
  const counter = await inPanel('.counter').innerText();
  // An address that names a file to open would keep VS Code from restoring its editors.
  const address = new URL(editor.page.url());
  address.searchParams.delete('payload');
  await editor.page.evaluate((url) => history.replaceState(null, '', url), address.href);
  await Promise.all([editor.page.waitForEvent('load'), runCommand(editor.page, 'Developer: Reload Window')]);
  await cellNamed('shop.closed').filter({ hasText: 'true' }).waitFor({ timeout: 120_000 });
  assert.equal(await inPanel('.counter').innerText(), counter);
  await button('Undo').click();
  await button('Take the other branch').waitFor();
});

test('the light bulb shows the step at which a warning comes true', async () => {
  await openAt('stock := []int', 'stock');
  // The window has been reloaded, and warnings that came later would close the bulb's menu.
  await warnings(editor.page).first().waitFor();
  const rows = await openLightBulb(editor.page, 'first', 'first := &stock[0]');
  const wanted = rows.filter({ hasText: 'Show how this goes wrong' }).and(editor.page.locator('.focused'));
  for (let row = await rows.count(); row > 0 && (await wanted.count()) === 0; row--) {
    await editor.page.keyboard.press('ArrowDown');
  }
  await editor.page.keyboard.press('Enter');
  await Promise.all([atLine(18), cursorAt(18)]);
  assert.match(await inPanel('.remarks .warning').innerText(), /on line 16 comes true here/);
  await editor.screenshot('goes-wrong');
});

test('the content security policy runs no inline script and loads no image by address', async () => {
  await openAt('x, y := 1, 2', 'y');
  const refused = await inPanel('body').evaluate(
    (body) =>
      new Promise<string[]>((resolve) => {
        const directives: string[] = [];
        document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
          if (directives.push(effectiveDirective) === 2) resolve(directives.sort());
        });
        setTimeout(() => resolve(directives), 10_000);
        body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
        new Image().src = `${location.origin}/favicon.ico`;
      }),
  );
  assert.deepEqual(refused, ['img-src', 'script-src-elem']);
});
