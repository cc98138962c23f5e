// Rewrites the generated parts of the rules' pages, and every list of rules.
// Usage: update-rule-pages.ts [--redraw] [ID…]
// A diagram is the panel's own SVG export, so drawing one needs Chromium and dist/webview.js. Only those
// whose contents changed are drawn, unless --redraw is given, as after a change to the panel's look.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { rules } from '../../server/src/rules/catalogue';
import { type BarePanel, startBarePanel, viewOf } from '../editor/bare-panel';
import { readRuleLists } from './rule-lists';
import { descriptionElement, hasCurrentDiagram, readRulePage, type RulePage } from './rule-page';

async function update(ids: string[], redraw: boolean): Promise<void> {
  for (const { path, text, currentText } of await readRuleLists()) {
    if (currentText !== text) save(path, currentText);
  }
  let panel: BarePanel | undefined;
  for (const id of ids) {
    try {
      const page = await readRulePage(id);
      if (page.currentText !== page.text) save(page.path, page.currentText);
      if (!redraw && hasCurrentDiagram(page)) continue;
      panel ??= await startBarePanel();
      save(page.diagramPath, await draw(panel, page));
    } catch (error) {
      console.error(`${id}: ${error}`);
      process.exitCode = 1;
    }
  }
  await panel?.stop();
}

async function draw(panel: BarePanel, page: RulePage): Promise<string> {
  // The panel would keep the boxes where the last picture had them.
  await panel.page.reload();
  await panel.show(viewOf(page.snapshot));
  panel.sent.length = 0;
  await panel.page.evaluate(() => postMessage({ type: 'capture', format: 'svg' }));
  let answer;
  while (!(answer = panel.sent.find(({ type }) => type === 'captured' || type === 'failed'))) {
    await panel.page.waitForTimeout(20);
  }
  assert.ok(answer.type === 'captured', JSON.stringify(answer));
  const rounded = answer.data.replace(/(?<=\d\.\d\d)\d+(?=[^<>]*>)/g, '');
  return `${rounded.replace('>', () => `>${descriptionElement(page)}`)}\n`;
}

function save(path: string, text: string): void {
  writeFileSync(path, text);
  console.log(`wrote ${path}`);
}

const { values, positionals } = parseArgs({
  options: { redraw: { type: 'boolean', default: false } },
  allowPositionals: true,
});
void update(positionals.length > 0 ? positionals : rules.map(({ id }) => id), values.redraw);
