// A new user's first five minutes, with the .vsix installed and no Go. Each test goes on from the one before.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { startEditor, type Editor } from './harness';
import { clickWord, hoverWord, lineWith, openLightBulb, runCommand, warnings, webview } from './workbench';

let editor: Editor;

before(async () => {
  editor = await startEditor({ withoutGo: true });
  await editor.load({});
  await editor.page.locator('.explorer-folders-view').waitFor();
  editor.page.setDefaultTimeout(40_000);
});
after(() => editor?.stop());

const step = (title: string) => editor.page.locator('.getting-started-step', { hasText: title });
const pick = (text: string) =>
  editor.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();

/** The walkthrough has a webview of its own, so the others go by their extension. */
const webviewOf = (extension: string) =>
  editor.page
    .frameLocator(`iframe.webview.ready[src*="extensionId=${extension}"]`)
    .frameLocator('iframe#active-frame');

/** Hovering starts with Escape, which would leave the walkthrough if that had the focus. */
const focusLesson = () => clickWord(editor.page, 'import');

test('the walkthrough opens the first lesson beside itself', async () => {
  const { page } = editor;
  await runCommand(page, 'Welcome: Open Walkthrough');
  await pick('Pointee in Five Minutes');
  await webview(page).getByText('what else changes?').waitFor();
  await editor.screenshot('walkthrough-start');

  await step('Open the first lesson').getByRole('button', { name: 'Open Lesson 1' }).click();
  await warnings(page).waitFor();
  assert.ok(await step('Hover a variable').isVisible());
});

test('the hover says what the walkthrough promises', async () => {
  await step('Hover a variable').click();
  await focusLesson();
  const hover = await hoverWord(editor.page, 'backup', 'backup := score');
  await hover.getByText('is a copy of').waitFor();
  await editor.screenshot('walkthrough-hover');
});

test("the warning leads to its rule's page, with the diagram drawn", async () => {
  const { page } = editor;
  await step('Fix a lost write').click();
  await focusLesson();
  const hover = await hoverWord(page, 'p', 'p = &twice');
  await hover.locator('a.code-link').waitFor();
  await editor.screenshot('walkthrough-warning');
  await hover.locator('a.code-link').click();

  const diagram = webviewOf('vscode.markdown-language-features').locator('img');
  await diagram.scrollIntoViewIfNeeded();
  await diagram.evaluate((image: HTMLImageElement) => image.decode());
  await editor.screenshot('rule-page-diagram');
  await runCommand(page, 'View: Close Editor');
});

test("the fix is made in the user's copy, which keeps it", async () => {
  const { page } = editor;
  await clickWord(page, 'p', 'p = &twice');
  await openLightBulb(page);
  await page.keyboard.press('Enter');
  await lineWith(page, '*p = twice').waitFor();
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
  await step('Step through memory').click();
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
