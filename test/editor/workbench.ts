// What a user does in the editor's window. Only lines that are on screen exist in the page.
import type { FrameLocator, Locator, Page } from 'playwright-core';

export async function runCommand(page: Page, title: string): Promise<void> {
  await page.keyboard.press('F1');
  await page.locator('.quick-input-widget input').fill(`>${title}`);
  await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
}

/** The first visible line of code that contains this text. */
export function lineWith(page: Page, text: string): Locator {
  return page.locator('.editor-instance .view-line', { hasText: text }).first();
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

/** Clicks the light bulb of the cursor's line, and gives the rows of its menu. */
export async function openLightBulb(page: Page): Promise<Locator> {
  const bulb = page.locator('.lightBulbWidget:visible, .glyph-margin-widgets [class*=lightbulb]').first();
  const rows = page.locator('.action-widget .monaco-list-row');
  // In a window that is still starting, the click sometimes leaves no menu.
  await repeatUntilShown(rows.and(page.locator('.focused')), () => bulb.click());
  return rows;
}

async function repeatUntilShown(result: Locator, gesture: () => Promise<void>): Promise<void> {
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

/** One element of a line can hold several words, so this measures the text itself. */
function centreOf(page: Page, word: string, context: string): Promise<{ x: number; y: number }> {
  const offsetInContext = context.indexOf(word) + Math.floor(word.length / 2);
  return lineWith(page, context).evaluate(
    (line, target) => {
      let offset =
        line.textContent.replaceAll('\u00a0', ' ').indexOf(target.context) + target.offsetInContext;
      const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && offset >= (walker.currentNode as Text).length) {
        offset -= (walker.currentNode as Text).length;
      }
      const character = new Range();
      character.setStart(walker.currentNode, offset);
      character.setEnd(walker.currentNode, offset + 1);
      const box = character.getBoundingClientRect();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    },
    { context, offsetInContext },
  );
}
