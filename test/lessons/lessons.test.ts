// A lesson makes its claims in comments, which these tests read:
//   fmt.Println(x) // prints: 1 (after the fix: 2)    in the order in which the lines are printed
//   x := 1 // on the heap                             or on the stack
//   // … (rule-id).                                   the next line has that finding
//   // Hover: x                                       the next x in the code has a hover
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { root } from '../../scripts/lib/project.mjs';
import { rules } from '../../server/src/rules/catalogue';
import type { FixtureOptions } from '../support/fixture';
import { runGo, unformattedFiles } from '../support/go';
import { needsGo } from '../support/needs';
import { Program } from './program';
import { buildAll, type Outcome } from './real-go';

const examples = join(root, 'examples');
const goMod = readFileSync(join(examples, 'go.mod'), 'utf8');
const lessons = readdirSync(examples)
  .filter((name) => /^\d\d-/.test(name))
  .map((name) => ({ name, source: readFileSync(join(examples, name, 'main.go'), 'utf8') }));

function programOf(source: string, options?: FixtureOptions): Promise<Program> {
  return Program.of(`${source}//- go.mod\n${goMod}`, options);
}

function statedOutput(source: string): { asWritten: string; afterFix: string } {
  const claims = [...source.matchAll(/\/\/ prints: (.*?)(?: \(after the fix: (.*)\))?$/gm)];
  return {
    asWritten: claims.map(([, first]) => `${first}\n`).join(''),
    afterFix: claims.map(([, first, second]) => `${second ?? first}\n`).join(''),
  };
}

function statedFindings(source: string): { line: number; rule: string }[] {
  return source.split('\n').flatMap((text, index) => {
    const rule = /^\s*\/\/.*\(([a-z]+(?:-[a-z]+)+)\)\.$/.exec(text)?.[1];
    return rule ? { line: index + 2, rule } : [];
  });
}

function statedStorage(source: string): { line: number; name: string; storage: string }[] {
  return source.split('\n').flatMap((text, index) => {
    const [, name, storage] = /^\s*(?:var )?(\w+) .*\/\/ on the (stack|heap)$/.exec(text) ?? [];
    return name && storage ? { line: index + 1, name, storage } : [];
  });
}

function invitedHovers(source: string): { name: string; offset: number }[] {
  const code = source.replace(/\/\/.*/g, (comment) => ' '.repeat(comment.length));
  return [...source.matchAll(/\/\/ Hover: (\w+)/g)].map(({ 1: name = '', index }) => ({
    name,
    offset: index + code.slice(index).search(new RegExp(`\\b${name}\\b`)),
  }));
}

function assertTracePrints(program: Program, expected: string): void {
  const { end, doubt, output } = program.trace();
  assert.deepEqual({ end, doubt, output }, { end: 'returned', doubt: undefined, output: expected });
}

async function assertPointeeAgrees(source: string, options: FixtureOptions): Promise<void> {
  const program = await programOf(source, options);
  const findings = program.findings().map(({ node, rule }) => ({ line: program.lineOf(node), rule }));
  assert.deepEqual(findings, statedFindings(source));
  assertTracePrints(program, statedOutput(source).asWritten);
  for (const { line, name, storage } of statedStorage(source)) {
    const variable = program.variables().find(({ ident }) => program.lineOf(ident) === line);
    assert.equal(variable?.storage, storage, name);
  }
  for (const { name, offset } of invitedHovers(source)) {
    assert.match(program.hoverText(offset) ?? '', new RegExp(`\\b${name}\\b`));
  }

  const fixed = await programOf(program.fixedSource(), options);
  assert.equal(fixed.findings().length, 0);
  assertTracePrints(fixed, statedOutput(source).afterFix);
}

test('each page that a lesson sends the reader to exists', () => {
  const lists = lessons.flatMap(({ source }) => /Read on:([^.]*)/.exec(source)?.[1] ?? []);
  const named = lists.flatMap((list) => list.match(/[a-z-]+/g));
  assert.ok(named.length > 0);
  assert.deepEqual(
    named.filter((name) => !rules.some(({ id }) => id === name)),
    [],
  );
});

test('the README lists the lessons in order', () => {
  const links = readFileSync(join(examples, 'README.md'), 'utf8').matchAll(/\]\((.+?)\/main\.go\)/g);
  assert.deepEqual(
    [...links].map(([, name]) => name),
    lessons.map(({ name }) => name),
  );
});

for (const { name, source } of lessons) {
  test(`${name}: Pointee agrees with it where no Go is installed`, () =>
    assertPointeeAgrees(source, { go: false }));
}

describe('with Go', needsGo, () => {
  let run: (name: string) => Outcome;

  before(async () => {
    const sources: Record<string, string> = {};
    for (const { name, source } of lessons) {
      sources[name] = source;
      sources[`${name}-fixed`] = (await programOf(source)).fixedSource();
    }
    run = buildAll(sources, goMod);
  });

  for (const { name, source } of lessons) {
    test(`${name}: Pointee agrees with it`, () => assertPointeeAgrees(source, { go: true }));

    test(`${name}: prints what it says, before and after the fix`, () => {
      const { asWritten, afterFix } = statedOutput(source);
      assert.deepEqual([run(name).output, run(`${name}-fixed`).output], [asWritten, afterFix]);
    });
  }

  test('the compiler puts each marked variable where its lesson says', () => {
    const decisions = runGo(examples, 'build', '-gcflags=-m', './...').output.split('\n');
    const claims = lessons.flatMap(({ name, source }) =>
      statedStorage(source).map((claim) => ({ ...claim, file: join(name, 'main.go') })),
    );
    assert.ok(claims.length > 0);
    for (const { file, line, name, storage } of claims) {
      const isMoved = decisions.some(
        (text) => text.includes(`${file}:${line}:`) && text.endsWith(`moved to heap: ${name}`),
      );
      assert.equal(isMoved ? 'heap' : 'stack', storage, `${name} in ${file}`);
    }
  });

  test('the lessons are laid out as gofmt would', () => {
    assert.deepEqual(unformattedFiles(examples), []);
  });
});
