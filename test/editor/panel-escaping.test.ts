// Text from the user's code must come out of real Mermaid as it went in.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import type { Mermaid } from 'mermaid';
import { standpointAt } from '../../client/src/panel/navigator';
import { mermaidOf } from '../../server/src/diagram/mermaid';
import { sceneOf } from '../../server/src/diagram/scene';
import type { Box } from '../../server/src/overview/graph';
import { flowchartOf } from '../../server/src/overview/mermaid';
import { snapshotSaying } from '../support/snapshots';
import { checkArrows } from './arrow-geometry';
import { type BarePanel, openPlainMermaid, startBarePanel, viewOf } from './bare-panel';
import { axeFaults, openExportedPage } from './exported-page';

declare const mermaid: Mermaid;

const awkward = [
  ...['"a" \'b\'', '<b>x</b>', '<img src=x>', '</table>', '&lt; &#60;', '`a` ``', '"`**a**`"', '*a* _b_'],
  ...[
    '%% note',
    '%%{init:{}}%%',
    '#35; #quot;',
    'style a:#f;',
    '$$x^2$$',
    '$$$',
    'fa:fa-car',
    'a\\nb',
    'a\\\\n',
  ],
  ...['end', 'subgraph', 'direction TB', 'click n1', 'classDef', 'a --> b', '"]; x["', 'a:::b', '@{a: 1}'],
  ...['ﬂ°lt¶ß', '世界 😀', 'a\nb'],
];
const fragments = fc.constantFrom(...'"\'`<>&#;:$%\\n[]{}|*_', 'fa-', 'end', '--');
const mixtures = fc.sample(fc.string({ unit: fragments, minLength: 2, maxLength: 4 }), {
  seed: 6,
  numRuns: 15,
});
const texts = [...awkward, ...mixtures];

/** A line break is shown as Go writes it. */
const shown = (text: string) => text.replace('\n', '\\n');
const foreignElements = 'img, a, br, em, strong, code, math, script, b, .label-icon, .fa';

const markup = ['</script><b>', '<!-- &lt; #60;', '<img src=x>'];
const lesson = `package main

func main() {
	words := [][1]string{${markup.map((text) => `{"${text}"}`).join(', ')}}
	for _, word := range words {
		word[0] = ""
	}
	say(&words[0][0], words[1][0])
	panic(words[2][0])
}
//- say.go
package main

import "fmt"

func say(a *string, b string) {
	fmt.Println(*a, b)
}
`;

describe("text from the user's code stays text", () => {
  let panel: BarePanel;
  before(async () => (panel = await startBarePanel()));
  after(() => panel.stop());

  test('in the panel', async () => {
    for (const text of texts) {
      await panel.show(viewOf(snapshotSaying(text), text));
      const drawing = panel.page.locator('.drawing');
      const places = '.variables .title, .name, .dynamic-type, del, .strip .text, .bracket-label';
      const said = await drawing.locator(places).allTextContents();
      assert.deepEqual(said, Array(9).fill(shown(text)));
      assert.equal(
        await panel.page.locator(`.drawing :is(${foreignElements}), .sentence code *`).count(),
        0,
        text,
      );
    }
    assert.deepEqual(panel.faults, []);
  });

  test('in a parameter that is being typed while an answer comes', async () => {
    const answer = (first: string) => ({
      ...viewOf(snapshotSaying('a')),
      params: [first, ''].map((value, index) => ({ name: `p${index}`, type: 'T', value, mayAlias: [] })),
    });
    const { page, sent } = panel;
    await panel.show(answer(''));
    await page.getByRole('button', { name: 'Parameters' }).click();
    await page.locator('#param-0').focus();
    for (const key of [...'nil', 'Tab', 'f']) await page.keyboard.press(key);
    await panel.show(answer('nil'));
    await page.keyboard.type('rom\n');
    await page.evaluate(() => undefined);
    const given = sent.flatMap((message) => (message.type === 'set' ? [message.value] : []));
    assert.deepEqual(given, ['nil', 'from']);
  });

  test('in an exported page, which steps by itself at any size, in either theme and in a frame', async () => {
    const { page, courseAddress, requests, faults } = await openExportedPage(panel, lesson);
    const textOf = (selector: string) => page.locator(selector).innerText();
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.getByRole('button', { name: 'Next step' }).click();
    const values = await page.locator('.drawing .object .text').allTextContents();
    assert.deepEqual(
      values,
      markup.map((text) => `"${text}"`),
    );
    assert.ok((await textOf('[aria-current]')).includes(`{"${markup[0]}"}`));
    await press('ArrowRight', 'PageDown');
    assert.match(await textOf('.remarks'), /^The warning comes true here/);
    assert.deepEqual(await axeFaults(page), []);

    await press('End', 'Shift+ArrowLeft', 'ArrowLeft');
    assert.equal(await textOf('.source h2'), 'say.go say');
    assert.equal((await textOf('.output')).trim(), `${markup[0]} ${markup[1]}`);
    assert.deepEqual(await checkArrows(page.locator('.drawing')), { faults: [], count: 2 });

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(await background(), 'rgb(255, 255, 255)');
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 360, height: 640 });
    await press('End');
    await page.getByRole('button', { name: 'As text' }).click();
    assert.equal(await background(), 'rgb(31, 31, 31)');
    assert.ok((await textOf('.remark.panic')).includes(markup[2]));
    assert.equal(await page.locator('body :is(img, b)').count(), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const masks = await page
      .locator('.codicon:visible')
      .evaluateAll((icons) => icons.map((icon) => getComputedStyle(icon).maskImage));
    assert.ok(!masks.includes('none'), 'an icon is missing from media/player-icons.css');
    assert.deepEqual(await axeFaults(page), []);

    await page.goto(courseAddress);
    const frame = page.frameLocator('iframe');
    await frame.locator('.sentence .line').waitFor({ state: 'attached' });
    assert.equal(await page.evaluate(() => scrollY), 0);
    await frame.locator('.canvas').press('ArrowRight');
    assert.match(await frame.locator('.counter').innerText(), /^step 4 of/);
    assert.deepEqual(
      { requests, faults },
      { requests: ['page.html', 'course.html', 'page.html'], faults: [] },
    );
    await page.close();
  });

  test('in the overview', async () => {
    const source = { start: 0, end: 0 };
    const said = texts.filter((text) => !text.includes('\n'));
    const boxes = said.map((title): Box => ({
      kind: 'object',
      title,
      type: '',
      notes: [],
      source,
      interest: 0,
    }));
    const [from, to] = boxes;
    const arrow = {
      kind: 'points',
      from,
      to,
      tail: '"|<b>',
      head: '',
      line: undefined,
      certain: false,
    } as const;
    const mermaid = flowchartOf({ boxes, arrows: [arrow] }, []);
    const subject = { path: '/m/main.go', line: 1 };
    const overview = { name: 'f', mermaid, boxes: [], remarks: [], subject, awaitsWarnings: false };
    const message = { type: 'overview', overview, standpoint: standpointAt(subject) };
    await panel.page.evaluate((sent) => postMessage(sent), message);
    const chart = panel.page.locator('.viewport .chart');
    await chart.locator('svg').waitFor();
    assert.deepEqual((await chart.locator('.object b').allTextContents()).sort(), said.sort());
    assert.equal(await chart.locator('.edgeLabel p[align]').textContent(), arrow.tail);
    assert.deepEqual(panel.faults, []);
  });

  test('in exported Mermaid', async () => {
    const page = await openPlainMermaid(panel);
    for (const text of texts) {
      const drawn = await page.evaluate(
        async (source) => {
          mermaid.initialize({ securityLevel: 'strict', layout: 'dagre' });
          document.body.innerHTML = (await mermaid.render('exported', source)).svg;
          return [...document.querySelectorAll<HTMLElement>('.nodeLabel, span.edgeLabel')].map((label) =>
            label.innerText.trim(),
          );
        },
        mermaidOf(sceneOf(snapshotSaying(text))),
      );
      const t = shown(text);
      const expected = [
        `${t}\n${t} = ●\n${t} = (${t}) ${t}\n${t} = ● len 1, cap 1`,
        `${t} · heap · ${t}\n[${t}] = 0 (was ${t}) ◀ changed`,
        `[1]int · heap · ${t}\n[${t}]`,
        `${t} → [${t}]`,
        `${t} → [0:1]`,
      ];
      assert.deepEqual(drawn.sort(), expected.sort());
    }
  });
});
