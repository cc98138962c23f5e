import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { gofmt } from '../../server/src/edit/gofmt';
import { FactCache } from '../../server/src/flow/cache';
import { locateFormatter } from '../../server/src/host/formatter';
import { checkDeclaration } from '../../server/src/rules/check';
import { runCli } from '../support/cli';
import { editedFiles } from '../support/fixes';
import { fixture } from '../support/fixture';
import { type Files, makeFolder } from '../support/folder';
import { runGo } from '../support/go';
import { needsGo } from '../support/needs';
import { programRunner } from '../support/programs';
import { advisedProgram } from './advised';
import { type Mistake, mistakes } from './mistakes';

const numRuns = Number(process.env.POINTEE_RUNS ?? 150);

async function findingsOf(rule: string, text: string) {
  const at = await fixture(text);
  const cache = new FactCache();
  assert.ok(
    !at.file.declarations.some((declaration) => declaration.gaps().length > 0),
    `does not parse:\n${text}`,
  );
  return at.file.declarations
    .flatMap((declaration) => checkDeclaration(cache, at, declaration, { hints: false, largeCopyBytes: 256 }))
    .filter((finding) => finding.rule === rule);
}

function commentsOf(text: string) {
  return text.match(/\/\/[^\r\n]*/g) ?? [];
}

async function checkFixes({ rule, text, isFormatted }: Mistake): Promise<string[]> {
  const [finding] = await findingsOf(rule, text);
  if (!finding) return [];
  const [preferred, ...others] = finding.fixes();
  const fixes = [preferred!, ...others.filter((fix) => 'edits' in fix)];
  const results = fixes.map((fix) => editedFiles(fix).get('/m/main.go')!);
  for (const fixed of results) {
    assert.deepEqual(
      (await findingsOf(rule, fixed)).map(({ message }) => message),
      [],
      fixed,
    );
    assert.deepEqual(commentsOf(fixed), commentsOf(text));
    assert.deepEqual(new Set(fixed.match(/\r?\n/g)), new Set(text.match(/\r?\n/g)));
    if (isFormatted) assert.equal(fixed, gofmt(fixed));
  }
  return results;
}

const fixedPrograms: Files = {};

test('every fix parses, keeps comments and layout, and silences its rule', async () => {
  locateFormatter();
  const programs = mistakes((text) => gofmt(text)!);
  let mended = 0;
  const property = fc.asyncProperty(programs, async (mistake) => {
    const results = await checkFixes(mistake);
    results.forEach((fixed, index) => (fixedPrograms[`p${mended}-${index}/m.go`] = fixed));
    if (results.length > 0) mended++;
  });
  await fc.assert(property, { seed: 9, numRuns });
  // The rules are allowed to stay silent amid some clutter, but then nothing would have been tested.
  assert.ok(mended > 0.7 * numRuns, `only ${mended} of ${numRuns} programs had a finding`);
});

test('and compiles', needsGo, () => {
  assert.notDeepEqual(fixedPrograms, {});
  const folder = makeFolder({ ...fixedPrograms, 'go.mod': 'module m\n\ngo 1.26\n' });
  assert.deepEqual(runGo(folder, 'build', './...'), { status: 0, output: '' });
});

test('fixing never changes what a program without a lost write prints', needsGo, () => {
  const programs = [...new Set(fc.sample(advisedProgram, { seed: 9, numRuns }))].map((text) => gofmt(text)!);
  const files = programs.flatMap((text, index) =>
    ['before', 'after'].map((side) => [`${side}/p${index}/main.go`, text]),
  );
  const root = makeFolder({ ...Object.fromEntries(files), 'go.mod': 'module m\n\ngo 1.26\n' });
  assert.equal(runCli(root, ['check', './before/...']).stdout, '');
  runCli(root, ['check', './after/...', '--fix', '--hints']);

  const fixed = programs
    .map((text, index) => ({
      text,
      name: `p${index}`,
      after: readFileSync(join(root, `after/p${index}/main.go`), 'utf8'),
    }))
    .filter(({ text, after }) => text !== after);
  assert.ok(
    fixed.length > programs.length / 10,
    `only ${fixed.length} of ${programs.length} programs were edited`,
  );
  const outputOf = programRunner(
    root,
    'm',
    fixed.flatMap(({ name }) => [`before/${name}`, `after/${name}`]),
  );
  for (const { name, after } of fixed) {
    assert.notEqual(outputOf(`before/${name}`), '');
    assert.equal(outputOf(`after/${name}`), outputOf(`before/${name}`), after);
  }
});
