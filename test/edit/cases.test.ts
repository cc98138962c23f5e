import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { makeFolder } from '../support/folder';
import { runGo, unformattedFiles } from '../support/go';
import { needsGo } from '../support/needs';
import { programRunner } from '../support/programs';

test('once fixed, every case of the rules compiles and prints what was meant', needsGo, async (context) => {
  const root = makeFolder();
  cpSync(join(__dirname, '../rules/cases'), root, { recursive: true });
  runCli(root, ['check', './bugs/...', './shapes/...', '--fix', '--hints']);
  assert.deepEqual(
    unformattedFiles(root).filter((path) => !path.startsWith('clean')),
    [],
  );
  assert.deepEqual(runGo(root, 'build', './shapes/...'), { status: 0, output: '' });

  const expectation = (name: string) => join(root, 'bugs', name, 'fixed.txt');
  const names = readdirSync(join(root, 'bugs')).filter((name) => existsSync(expectation(name)));
  const remaining = runCli(root, ['check', ...names.map((name) => `./bugs/${name}/...`)]);
  assert.deepEqual([remaining.status, remaining.stdout], [0, '']);

  const outputOf = programRunner(
    root,
    'cases',
    names.map((name) => `bugs/${name}`),
  );
  for (const name of names) {
    await context.test(name, () => {
      assert.equal(outputOf(`bugs/${name}`), readFileSync(expectation(name), 'utf8'));
    });
  }
});

test('a fix that could change something else is not applied, and is named', needsGo, () => {
  const root = makeFolder();
  cpSync(join(__dirname, '../rules/cases'), root, { recursive: true });
  const { stdout, stderr } = runCli(root, ['check', './unharmed/...', '--diff', '--hints']);
  assert.equal(stdout, '');
  const caveats = {
    'lost-write-beside-scratch': 'changes behaviour: the write to `r.Name` reaches the original too',
    'lost-write-range-shrinks': 'may change behaviour: the loop follows changes to `q.jobs`',
    'method-called-by-template': 'may change behaviour: a template that is given `c` at main.go:',
    'pointer-sees-growth': 'may change behaviour: `xs` misses changes to the original',
    'receiver-kept-by-closure': 'may change behaviour: `c` follows changes to the original',
    'snapshot-callee-writes': 'may change behaviour: `before` follows changes to the original',
    'snapshot-in-closure': 'may change behaviour: `r` follows changes to the original',
    'snapshot-range-shrinks': 'may change behaviour: the loop follows changes to `q.items`',
  };
  assert.deepEqual(readdirSync(join(root, 'unharmed')), Object.keys(caveats));
  for (const [name, caveat] of Object.entries(caveats)) {
    const note = stderr.split('\n').find((line) => line.includes(name));
    assert.ok(note?.includes(caveat), `${name}: ${note}`);
  }
});
