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
import { hasCurrentDiagram, readRulePage, type RulePage, rulesFolder } from './rule-page';

const ids = rules.map(({ id }) => id);
const compileErrors = rules.filter((rule) => rule.goplsSources?.includes('compiler')).map(({ id }) => id);
const advice = 'is out of date: run `npm run docs:rules`, and read the page again';

test('each rule has a folder with its code, its page and its diagram, and each such folder is in the catalogue', () => {
  const folders = readdirSync(rulesFolder).filter((name) => name !== 'shared' && !name.endsWith('.ts'));
  assert.deepEqual(folders.sort(), ids.toSorted());
  for (const id of ids) {
    for (const name of ['README.md', 'diagram.svg']) {
      assert.ok(existsSync(join(rulesFolder, id, name)), `${id} lacks ${name}`);
    }
    const header = /^\/\*\*\n \* Finds .* \* Sound because .* \* Leaves alone .*?\*\//s;
    assert.match(readFileSync(join(rulesFolder, id, 'rule.ts'), 'utf8'), header, `the header of ${id}`);
  }
});

test('the settings, the schema and the index list each rule', async () => {
  for (const { path, text, currentText } of await readRuleLists()) {
    assert.ok(text === currentText, `${path} ${advice}`);
  }
});

test('every link leads to a file, and none to the network', () => {
  for (const id of ids) {
    const text = readFileSync(join(rulesFolder, id, 'README.md'), 'utf8');
    for (const [, target] of text.replace(/^```.*?^```$/gms, '').matchAll(/[^\\]\]\((.+?)\)/g)) {
      assert.ok(existsSync(join(rulesFolder, id, target!)), `${id} links to ${target}`);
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
      assert.ok(page.text === page.currentText, `the page of ${id} ${advice}`);
      assert.ok(hasCurrentDiagram(page), `the diagram of ${id} ${advice}`);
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
