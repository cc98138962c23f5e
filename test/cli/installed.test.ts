// The command as it is once installed: a copy of the bundle, perhaps run by a user who may not write everywhere.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { cliPath } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { lostWrite } from '../support/samples';

const onUnix = { skip: process.platform === 'win32' && 'needs file modes' };

function install(): string {
  const names = ['cli.js', 'main.js', 'gofmt.wasm'];
  return makeFolder({
    ...Object.fromEntries(names.map((name) => [name, readFileSync(join(dirname(cliPath), name))])),
    'unprivileged.js': 'if (process.getuid() === 0) process.setuid(65534);',
  });
}

function check(installation: string, project: string, nodeFlags: string[] = []) {
  const args = [...nodeFlags, join(installation, 'cli.js'), 'check', './...'];
  const env = { ...process.env, FORCE_COLOR: undefined };
  return spawnSync(process.execPath, args, { cwd: project, env, encoding: 'utf8' });
}

/** No mode keeps root from anything, so root runs it as nobody. */
function checkUnprivileged(installation: string, project: string) {
  for (const folder of [dirname(project), project, installation]) chmodSync(folder, 0o755);
  chmodSync(installation, 0o555);
  try {
    return check(installation, project, ['--require', join(installation, 'unprivileged.js')]);
  } finally {
    chmodSync(installation, 0o755);
  }
}

const bytecodeIn = (folder: string) => readdirSync(folder).filter((name) => name.includes('.bytecode'));
const oneWarning = () => makeFolder({ 'go.mod': goMod, 'main.go': lostWrite });

test('the first start keeps its bytecode, and damaged bytecode is passed over', () => {
  const [installation, project] = [install(), oneWarning()];
  const first = check(installation, project);
  assert.match(first.stdout, /^main\.go:7:3: /);
  const [name, ...others] = bytecodeIn(installation);
  assert.deepEqual(others, []);
  const bytecode = readFileSync(join(installation, name));
  for (const contents of [bytecode, bytecode.subarray(0, bytecode.length >> 1), 'nonsense', '']) {
    writeFileSync(join(installation, name), contents);
    const { stdout, stderr } = check(installation, project);
    assert.deepEqual([stdout, stderr], [first.stdout, first.stderr]);
  }
});

test('a changed bundle of the same length is not run from the old bytecode', () => {
  const [installation, project] = [install(), oneWarning()];
  const bundle = join(installation, 'main.js');
  appendFileSync(bundle, "\nconsole.error('old')");
  assert.match(check(installation, project).stderr, /^old$/m);
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/'old'\)$/, "'new')"));
  assert.match(check(installation, project).stderr, /^new$/m);
});

test('it runs from a folder that it may not write to', onUnix, () => {
  const installation = install();
  const { status, stdout } = checkUnprivileged(installation, oneWarning());
  assert.match(stdout, /^main\.go:7:3: /);
  assert.deepEqual([status, bytecodeIn(installation)], [1, []]);
});

test('a file or folder that it may not read is named, and costs only itself', onUnix, (t) => {
  const project = makeFolder({
    'go.mod': goMod,
    'main.go': lostWrite,
    'secret.go': 'package main\n',
    'locked/a.go': 'package locked\n',
  });
  for (const name of ['secret.go', 'locked']) chmodSync(join(project, name), 0);
  t.after(() => chmodSync(join(project, 'locked'), 0o755));
  const { status, stdout, stderr } = checkUnprivileged(install(), project);
  assert.match(stdout, /^main\.go:7:3: /);
  assert.match(stderr, /cannot read \S*secret\.go: permission denied/);
  assert.match(stderr, /cannot read \S*locked: permission denied/);
  assert.equal(status, 2);
});
