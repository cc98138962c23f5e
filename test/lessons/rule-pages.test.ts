import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { rules } from '../../server/src/rules/catalogue';
import { goMod, makeFolder } from '../support/folder';
import { unformattedFiles } from '../support/go';
import { needsGo } from '../support/needs';
import { buildAll, type Outcome } from './real-go';
import { readRuleLists } from './rule-lists';
import { hasCurrentDiagram, readRulePage, rulesFolder, type RulePage } from './rule-page';

const ids = rules.map(({ id }) => id);
const compileErrors = ['not-addressable', 'pointer-method-set'];
const advice = 'is out of date: run `npm run docs:rules`, and read the page again';

test('there is a page and a diagram for each rule, and for nothing else', () => {
  const pages = ['README.md', 'diagrams', ...ids.map((id) => `${id}.md`)];
  assert.deepEqual(readdirSync(rulesFolder).sort(), pages.sort());
  assert.deepEqual(readdirSync(join(rulesFolder, 'diagrams')).sort(), ids.map((id) => `${id}.svg`).sort());
});

test('the index lists each rule with its level', () => {
  const index = readFileSync(join(rulesFolder, 'README.md'), 'utf8');
  const rows = [...index.matchAll(/^\| \[(.+?)\]\(\1\.md\) +\| (\w+)/gm)];
  assert.deepEqual(
    rows.map(([, id, severity]) => ({ id, severity })),
    rules.map(({ id, severity }) => ({ id, severity })),
  );
});

test('the settings and the schema list each rule, with a line about it', async () => {
  for (const { path, text, currentText } of await readRuleLists()) {
    assert.ok(text === currentText, `${path} ${advice}`);
  }
});

test('every link leads to a file, and none to the network', () => {
  for (const name of ['README', ...ids]) {
    const text = readFileSync(join(rulesFolder, `${name}.md`), 'utf8');
    for (const [, target] of text.replace(/^```.*?^```$/gms, '').matchAll(/[^\\]\]\((.+?)\)/g)) {
      assert.ok(existsSync(join(rulesFolder, target!)), `${name}.md links to ${target}`);
    }
  }
});

describe("each page's program", needsGo, () => {
  const pages = new Map<string, RulePage>();
  const sources: Record<string, string> = {};
  let run: (name: string) => Outcome;

  before(async () => {
    for (const id of ids) {
      const page = await readRulePage(id);
      pages.set(id, page);
      sources[id] = page.mistake.source;
      sources[`${id}-fixed`] = page.fixed.source;
    }
    run = buildAll(sources, goMod);
  });

  test('is laid out as gofmt would', () => {
    const files = Object.entries(sources).map(([name, source]) => [`${name}.go`, source]);
    assert.deepEqual(unformattedFiles(makeFolder(Object.fromEntries(files))), []);
  });

  for (const id of ids) {
    test(`${id}: gets that finding alone, and none after the fix`, () => {
      const { mistake, fixed } = pages.get(id)!;
      assert.deepEqual([mistake.rules, fixed.rules], [[id], []]);
    });

    test(`${id}: has the message, the fix and the diagram that the page shows`, () => {
      const page = pages.get(id)!;
      assert.ok(page.text === page.currentText, `${id}.md ${advice}`);
      assert.ok(hasCurrentDiagram(page), `${id}.svg ${advice}`);
    });

    test(`${id}: does with Go what the page says, before and after the fix`, () => {
      const { mistake, fixed } = pages.get(id)!;
      const { compiles, output } = run(id);
      assert.equal(compiles, !compileErrors.includes(id), output);
      if (compiles) assert.equal(output, mistake.output);
      else assert.ok(output.includes(mistake.output.trim()), output);
      assert.deepEqual(run(`${id}-fixed`), { compiles: true, output: fixed.output });
    });
  }
});
