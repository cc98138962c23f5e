// What a user does in the editor's window. Only lines that are on screen exist in the page.
import type { FrameLocator, Locator, Page } from 'playwright-core';

const codeLines = '.editor-instance .view-line';

export async function runCommand(page: Page, title: string): Promise<void> {
  await page.keyboard.press('F1');
  await page.locator('.quick-input-widget input').fill(`>${title}`);
  await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
}

/** The first visible line of code that contains this text. */
export function lineWith(page: Page, text: string): Locator {
  return page.locator(codeLines, { hasText: text }).first();
}

/** Clicks `word` in the first line that contains `context`. */
export async function clickWord(page: Page, word: string, context = word): Promise<void> {
  const { x, y } = await centreOf(page, word, context);
  await page.mouse.click(x, y);
}

/** Points at `word` in the first line that contains `context`, and gives the hover's box. */
export async function hoverWord(page: Page, word: string, context = word): Promise<Locator> {
  const hover = page.locator('.monaco-hover:not(.hidden):visible');
  // The editor drops a pending hover when it scrolls or lays out again, and only a new move starts another.
  await repeatUntilShown(hover, async () => {
    await page.mouse.move(0, 0);
    await page.keyboard.press('Escape');
    await hover.waitFor({ state: 'hidden' });
    const { x, y } = await centreOf(page, word, context);
    await page.mouse.move(x, y, { steps: 3 });
  });
  return hover;
}

/** Clicks `word` as `clickWord` does, then the light bulb that comes for it, and gives the rows of its menu. */
export async function openLightBulb(page: Page, word: string, context = word): Promise<Locator> {
  const bulb = page.locator('.lightBulbWidget:visible');
  const rows = page.locator('.action-widget .monaco-list-row');
  const watch = await page.evaluateHandle(watchLightBulb);
  await clickWord(page, word, context);
  await page.waitForFunction(({ isFinal }) => isFinal, watch);
  // A locator's own click may scroll first, and moves the whole workbench when it does.
  const { x, y, width, height } = (await bulb.boundingBox())!;
  await page.mouse.click(x + width / 2, y + height / 2);
  await rows.and(page.locator('.focused')).waitFor();
  return rows;
}

/**
 * Runs in the page. VS Code asks for actions 250 ms after the cursor has moved, and so voids those of a bulb that
 * came sooner for another reason. No person is quick enough to click that one, but a test is.
 */
function watchLightBulb() {
  const watch = { isFinal: false };
  let clickedAt = Infinity;
  addEventListener('pointerdown', () => (clickedAt = performance.now()), { capture: true, once: true });
  const observer = new MutationObserver((changes) => {
    const isUpdated = changes.some(({ target }) =>
      (target as Element).matches('.lightBulbWidget[class*=codicon]'),
    );
    watch.isFinal = isUpdated && performance.now() >= clickedAt + 250;
    if (watch.isFinal) observer.disconnect();
  });
  observer.observe(document.body, { subtree: true, attributeFilter: ['title'] });
  return watch;
}

export async function chooseAction(rows: Locator, title: string): Promise<void> {
  const page = rows.page();
  const titles = await rows.and(page.locator('.action')).allInnerTexts();
  const index = titles.findIndex((text) => text.startsWith(title));
  if (index < 0) throw new Error(`The light bulb lacks "${title}": ${titles.join('; ')}`);
  for (let step = 0; step < index; step++) await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
}

export function notification(page: Page, text: string): Locator {
  return page.locator('.notification-toast', { hasText: text });
}

export async function repeatUntilShown(result: Locator, gesture: () => Promise<void>): Promise<void> {
  for (let triesLeft = 12; ; triesLeft--) {
    await gesture();
    try {
      return await result.waitFor({ timeout: 5000 });
    } catch (error) {
      if (triesLeft === 1) throw error;
    }
  }
}

export function warnings(page: Page): Locator {
  return page.locator('.editor-instance .squiggly-warning');
}

/** The document inside the visible webview. */
export function webview(page: Page): FrameLocator {
  return page.frameLocator('iframe.webview.ready').frameLocator('iframe#active-frame');
}

/**
 * One element of a line can hold several words, so this measures the text itself.
 * It finds and measures in one step: a line that is redrawn in between would measure as (0, 0).
 */
async function centreOf(page: Page, word: string, context: string): Promise<{ x: number; y: number }> {
  const offsetInContext = context.indexOf(word) + Math.floor(word.length / 2);
  const centre = await page.waitForFunction(
    (target) => {
      for (const line of document.querySelectorAll(target.codeLines)) {
        const start = line.textContent.replaceAll('\u00a0', ' ').indexOf(target.context);
        if (start < 0) continue;
        let offset = start + target.offsetInContext;
        const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
        while (walker.nextNode() && offset >= (walker.currentNode as Text).length) {
          offset -= (walker.currentNode as Text).length;
        }
        const character = new Range();
        character.setStart(walker.currentNode, offset);
        character.setEnd(walker.currentNode, offset + 1);
        const box = character.getBoundingClientRect();
        return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
      }
      return undefined;
    },
    { codeLines, context, offsetInContext },
  );
  return (await centre.jsonValue())!;
}
