// Installs the package as users do, outside the checkout. It needs the npm registry.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { plainEnvironment, root, start } from '../../scripts/lib/project.mjs';
import { goMod, makeFolder } from '../support/folder';
import { lostWrite } from '../support/samples';

function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = start(command, args, { cwd, env: plainEnvironment, encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  return stdout;
}

/** A repository of the files as they are now, committed or not. */
function freshRepository(): string {
  const copy = makeFolder();
  const names = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const name of names) {
    if (name !== '' && existsSync(join(root, name))) cpSync(join(root, name), join(copy, name));
  }
  run(copy, 'git', 'init');
  run(copy, 'git', 'add', '.');
  run(
    copy,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Copy',
  );
  return copy;
}

/** It needs tree-sitter. */
const fragment = 'n := 1\np := &n\n';

function assertInstalledCommandWorks(spec: string): void {
  const project = makeFolder({
    'package.json': '{}',
    'go.mod': goMod,
    'main.go': lostWrite,
    'pasted.txt': fragment,
  });
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec);
  const pointee = join(project, 'node_modules/.bin/pointee');
  assert.deepEqual(
    readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.')),
    ['pointee'],
  );
  assert.ok(existsSync(join(project, 'node_modules/pointee/dist/THIRD-PARTY-NOTICES.txt')));

  const { status, stdout } = start(pointee, ['check', '--diff'], { cwd: project, encoding: 'utf8' });
  assert.match(stdout, /^\+\t\tcart\[i\]\.Price = 1$/m);
  assert.equal(status, 1);
  assert.match(run(project, pointee, 'explain', 'pasted.txt:2:1'), /`p` points to `n`/);
  assert.match(run(project, pointee, 'rules', 'lost-range-write'), /```go/);
  assert.match(run(project, pointee, 'diagram', 'pasted.txt', '--format=html'), /^<!doctype html>/);
}

test("the command works from npm pack's tarball", () => {
  const destination = makeFolder();
  run(root, 'npm', 'pack', '--pack-destination', destination);
  assertInstalledCommandWorks(join(destination, readdirSync(destination)[0]));
});

test('the command works from a git+file:// address', () => {
  assertInstalledCommandWorks(`git+${pathToFileURL(freshRepository())}`);
});
