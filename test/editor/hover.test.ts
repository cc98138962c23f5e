// What only a screen shows of hovers, hints and highlights.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import type { Locator } from 'playwright-core';
import { goMod } from '../support/folder';
import { startEditor, type Editor } from './harness';
import { clickWord, hoverWord, lineWith, repeatUntilShown, runCommand, warnings, webview } from './workbench';

const source = `package main

type Item struct {
	ID    int32
	Price int64
	Sold  bool
	Tags  []string
}

func discount(cart []Item) {
	for i, item := range cart {
		item.Price = int64(i)
	}
}

func main() {
	nums := []int{1, 2, 3, 4, 5}
	head := nums[:2]
	head = append(head, 30)
	println(nums[2], len(head))
}

func lookup(stock map[string]Item) Item {
	found := stock["<b>[x](command:y)</b>"]
	return found
}

func cost(sale *Item) int64 {
	return sale.Price
}
`;

// The brackets, the space and the percent sign have to survive in every link.
const file = 'shop (100%)/main.go';

let editor: Editor;

before(async () => {
  const settings = { 'window.autoDetectColorScheme': true, 'editor.hover.above': false };
  editor = await startEditor({ files: { 'go.mod': goMod, [file]: source }, settings });
  await editor.open(file);
  await warnings(editor.page).first().waitFor();
});
after(() => editor?.stop());

async function hoverWith(text: string, word: string, context: string): Promise<Locator> {
  const hover = await hoverWord(editor.page, word, context);
  await hover.getByText(text).waitFor();
  return hover;
}

function scrolls(hover: Locator): Promise<boolean> {
  const content = hover.locator('.monaco-hover-content');
  return content.evaluate(({ scrollHeight, clientHeight }) => scrollHeight > clientHeight + 1);
}

for (const [colorScheme, theme] of [
  ['light', 'vs'],
  ['dark', 'vs-dark'],
] as const) {
  test(`hovers show their picture without scrolling, on a ${colorScheme} theme`, async () => {
    await editor.page.emulateMedia({ colorScheme });
    await editor.page.locator(`.monaco-workbench.${theme}`).waitFor();
    for (const [name, text, word, context] of [
      ['copy', 'is a copy of', 'item', 'for i, item'],
      ['slice', 'is a window on', 'head', 'head := nums'],
      ['layout', 'of them padding', 'Item', 'type Item'],
    ]) {
      const hover = await hoverWith(text, word, context);
      const width = await hover.locator('img').evaluate(async (image: HTMLImageElement) => {
        await image.decode();
        return image.naturalWidth;
      });
      assert.ok(width > 100);
      await editor.screenshot(`hover-${name}-${colorScheme}`);
      assert.equal(await scrolls(hover), false);
    }
  });
}

test("markup in the user's code stays text", async () => {
  const hover = await hoverWith('is a copy of', 'found', 'found :=');
  assert.match(await hover.innerText(), /stock\["<b>\[x\]\(command:y\)<\/b>"\]/);
  assert.equal(await hover.locator('b, a[data-href="command:y"]').count(), 0);
});

test('the lens and the hint are in the code, and aliases light up until the cursor leaves them', async () => {
  const { page } = editor;
  await page.locator('.codelens-decoration', { hasText: 'Show memory' }).first().waitFor();
  assert.match(await lineWith(page, 'range').innerText(), /item\s*copy\s48\sB/);
  await clickWord(page, 'nums', 'nums :=');
  await runCommand(page, 'Pointee: Highlight Aliases');
  const marks = page.locator('.view-overlays [class*=TextEditorDecorationType]');
  await marks.nth(6).waitFor();
  assert.equal(await marks.count(), 7);
  await editor.screenshot('aliases');
  await clickWord(page, 'println');
  await marks.first().waitFor({ state: 'detached' });
});

test("a verdict's link opens the refactoring that follows it", async () => {
  const { page } = editor;
  const link = page.locator('.monaco-hover:visible a', { hasText: 'Pass sale by value' });
  // The first hover may still be looking through the module.
  await repeatUntilShown(link, async () => void (await hoverWord(page, 'Item', 'sale *Item')));
  await editor.screenshot('hover-verdict');
  await link.click();
  await page.locator('.action-widget .monaco-list-row', { hasText: 'by value' }).waitFor();
  await editor.screenshot('hover-verdict-menu');
  await page.keyboard.press('Escape');
  // The link has scrolled the top of the file out of view.
  await clickWord(page, 'sale', 'return sale');
  await page.keyboard.press('PageUp');
  await lineWith(page, 'package').waitFor();
});

test("a field's hover leads to its changes in the References view", async () => {
  const { page } = editor;
  await (await hoverWith('is changed in 1 place', 'Price', 'Price int64')).getByText('Find changes').click();
  const row = page.locator('.sidebar .monaco-list-row', { hasText: 'item.Price = int64(i)' });
  assert.match(await row.innerText(), /assigns it, in the copy item/);
  await row.click();
  await page.locator('.statusbar-item', { hasText: 'Ln 12,' }).waitFor();
  await editor.screenshot('changes');
});

test('the links go to the line, the fix, the memory panel and the lesson', async () => {
  const { page } = editor;
  const follow = async (link: string) =>
    (await hoverWith('is a copy of', 'item', 'for i, item')).getByText(link).first().click();
  await follow('line 12');
  await page.locator('.statusbar-item', { hasText: 'Ln 12,' }).waitFor();
  await follow('Fix line 12');
  await page.locator('.action-widget .monaco-list-row.focused').waitFor();
  await page.keyboard.press('Escape');
  await follow('Show memory here');
  await webview(page).getByText('cart').first().waitFor();
  await follow('Lesson: range');
  await page.locator('.breadcrumbs-control', { hasText: '07-range' }).first().waitFor();
});
