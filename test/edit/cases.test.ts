import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { makeFolder, writeFiles } from '../support/folder';
import { runGo, unformattedFiles } from '../support/go';
import { needsGo } from '../support/needs';

/** Joins the programs into one that runs the one named, since linking each would take half a minute. */
function buildRunner(root: string, names: string[]): string {
  for (const name of names) {
    const path = join(root, 'bugs', name, 'main.go');
    const text = readFileSync(path, 'utf8');
    writeFileSync(
      path,
      text.replace(/^package main$/m, 'package program').replace('func main()', 'func Main()'),
    );
  }
  const imports = names.map((name, index) => `import p${index} "cases/bugs/${name}"\n`).join('');
  const entries = names.map((name, index) => `"${name}": p${index}.Main,\n`).join('');
  const main = `func main() { map[string]func(){\n${entries}}[os.Getenv("CASE")]() }\n`;
  writeFiles(root, { 'runner/main.go': `package main\nimport "os"\n${imports}${main}` });
  assert.deepEqual(runGo(join(root, 'runner'), 'build', '-o', 'runner.exe'), { status: 0, output: '' });
  return join(root, 'runner', 'runner.exe');
}

test('once fixed, every case of the rules compiles and prints what was meant', needsGo, async (context) => {
  const root = makeFolder();
  cpSync(join(__dirname, '../rules/cases'), root, { recursive: true });
  runCli(root, ['check', './bugs/...', './shapes/...', '--fix', '--hints']);
  assert.deepEqual(unformattedFiles(root), []);
  assert.deepEqual(runGo(root, 'build', './shapes/...'), { status: 0, output: '' });

  const expectation = (name: string) => join(root, 'bugs', name, 'fixed.txt');
  const names = readdirSync(join(root, 'bugs')).filter((name) => existsSync(expectation(name)));
  const remaining = runCli(root, ['check', ...names.map((name) => `./bugs/${name}/...`)]);
  assert.deepEqual([remaining.status, remaining.stdout], [0, '']);

  const runner = buildRunner(root, names);
  for (const name of names) {
    await context.test(name, () => {
      const { stdout } = spawnSync(runner, { env: { CASE: name }, encoding: 'utf8', timeout: 20_000 });
      assert.equal(stdout, readFileSync(expectation(name), 'utf8'));
    });
  }
});
