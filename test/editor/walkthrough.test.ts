// A new user's first five minutes as `npm start` begins them, with the .vsix installed and no Go. Each test goes on from the one before.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { startEditor, type Editor } from './harness';
import { clickWord, hoverWord, lineWith, openLightBulb, runCommand, warnings, webview } from './workbench';

let editor: Editor;

before(async () => {
  editor = await startEditor({
    files: { '.pointee-tour': '' },
    settings: { 'workbench.colorTheme': 'Dark Modern' },
    withoutGo: true,
  });
  await editor.load({});
  editor.page.setDefaultTimeout(40_000);
});
after(() => editor?.stop());

const step = (title: string) => editor.page.locator('.getting-started-step', { hasText: title });
const tick = (title: string) => step(title).locator('.codicon.complete');
const pick = (text: string) =>
  editor.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();

/** The walkthrough has a webview of its own, so the others go by their extension. */
const webviewOf = (extension: string) =>
  editor.page
    .frameLocator(`iframe.webview.ready[src*="extensionId=${extension}"]`)
    .frameLocator('iframe#active-frame');

/**
 * VS Code focuses a step 250 ms after it opens, even if the focus has moved on by then.
 * A timer of the same length that is set later in the page cannot fire before that one.
 */
async function openStep(title: string): Promise<void> {
  await step(title).click();
  await step(title).and(editor.page.locator('.expanded')).waitFor();
  await editor.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 250)));
}

async function closeTab(title: string): Promise<void> {
  const tab = editor.page.locator('.tab', { hasText: title });
  await tab.click({ button: 'middle' });
  await tab.waitFor({ state: 'detached' });
}

/** Hovering starts with Escape, which would leave the walkthrough if that had the focus. */
const focusLesson = () => clickWord(editor.page, 'import');

test('the walkthrough opens the first lesson beside itself', async () => {
  const { page } = editor;
  await webview(page).getByText('what else changes?').waitFor();
  assert.equal(await page.locator('.part.sidebar').isVisible(), false);
  await editor.screenshot('walkthrough-start');

  await step('Open the first lesson').getByRole('button', { name: 'Open Lesson 1' }).click();
  await warnings(page).waitFor();
  assert.ok(await step('Hover a variable').isVisible());
});

test('the hover says what the walkthrough promises', async () => {
  await openStep('Hover a variable');
  assert.equal(await tick('Hover a variable').count(), 0);
  await focusLesson();
  const hover = await hoverWord(editor.page, 'backup', 'backup := score');
  await hover.getByText('is a copy of').waitFor();
  await tick('Hover a variable').waitFor();
  await editor.screenshot('walkthrough-hover');
});

test("the warning leads to its rule's page, with the diagram drawn", async () => {
  const { page } = editor;
  await openStep('Fix a lost write');
  await focusLesson();
  const hover = await hoverWord(page, 'p', 'p = &twice');
  await hover.locator('a.code-link').waitFor();
  await editor.screenshot('walkthrough-warning');
  await hover.locator('a.code-link').click();

  const rulePage = webviewOf('pointee.pointee');
  const diagram = rulePage.locator('img');
  await diagram.scrollIntoViewIfNeeded();
  await diagram.evaluate((image: HTMLImageElement) => image.decode());
  await rulePage.locator('.hljs-deletion').scrollIntoViewIfNeeded();
  await editor.screenshot('rule-page-diagram');
  const colourOf = (selector: string) =>
    rulePage
      .locator(selector)
      .first()
      .evaluate((text) => getComputedStyle(text).color);
  assert.equal(await colourOf('.hljs-deletion'), await colourOf('p'));
});

test("the page's link opens the user's copy of its lesson", async () => {
  const { page } = editor;
  await webviewOf('pointee.pointee').getByRole('link', { name: 'the lesson on' }).click();
  const breadcrumbs = page.locator('.breadcrumbs-control', { hasText: '12-linked-structures' });
  assert.match(await breadcrumbs.innerText(), /globalStorage/);
  await runCommand(page, 'View: Close Editor');
  await closeTab('lost-reassign');
});

test("a rule's id in a lesson is a link to its page", async () => {
  const { page } = editor;
  await lineWith(page, '(lost-reassign).').locator('.detected-link').first().hover();
  // Ctrl redraws the link, so a locator's own click can find its element gone on every try.
  await page.keyboard.down('ControlOrMeta');
  await clickWord(page, 'lost-reassign', '(lost-reassign).');
  await page.keyboard.up('ControlOrMeta');
  await closeTab('lost-reassign');
});

test("the fix is made in the user's copy, which keeps it", async () => {
  const { page } = editor;
  await openLightBulb(page, 'p', 'p = &twice');
  assert.equal(await tick('Fix a lost write').count(), 0);
  await page.keyboard.press('Enter');
  await lineWith(page, '*p = twice').waitFor();
  await tick('Fix a lost write').waitFor();
  await runCommand(page, 'File: Save');
  await page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await runCommand(page, 'View: Close Editor');

  await runCommand(page, 'Pointee: Open a Lesson');
  await pick('1. addresses');
  await lineWith(page, '*p = twice').waitFor();
  assert.doesNotMatch(
    await page.locator('.breadcrumbs-control', { hasText: 'main.go' }).innerText(),
    /extensions/,
  );
});

test('the diagram follows the cursor through the lesson on slices', async () => {
  const { page } = editor;
  await openStep('Step through memory');
  await step('Step through memory').getByRole('button', { name: 'Open Lesson 5' }).click();
  await lineWith(page, 'days :=').waitFor();
  await focusLesson();
  await page.locator('.codelens-decoration a', { hasText: 'Show memory' }).first().click();
  const panel = webviewOf('pointee.pointee');
  await panel.locator('.sentence').waitFor();
  await clickWord(page, 'head', 'head = append(head, 30)');
  await panel.locator('.sentence', { hasText: 'has room' }).waitFor();
  await editor.screenshot('walkthrough-diagram');
});

test('a reload at the same address keeps the panel', async () => {
  const { page } = editor;
  await Promise.all([page.waitForEvent('load'), runCommand(page, 'Developer: Reload Window')]);
  await webviewOf('pointee.pointee')
    .locator('.sentence', { hasText: 'has room' })
    .waitFor({ timeout: 120_000 });
  await closeTab('Memory');
  await tick('Step through memory').waitFor();
});
