// GOROOT/test holds the oddest Go there is, valid and not. GO_TESTS=./... runs all of it.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { goroot, needs } from '../support/needs';

const folder = join(goroot ?? '', 'test');
const patterns = process.env.GO_TESTS?.split(' ') ?? ['./syntax', './interface', './ken'];
const needsGoTests = needs(
  goroot && existsSync(folder),
  'GOROOT/test was not found: install Go from https://go.dev/dl',
);

for (const command of [['check', '--hints'], ['explain']]) {
  test(`${command[0]} gets through the compiler's tests without an internal error`, needsGoTests, () => {
    const { status, stdout, stderr } = runCli(folder, [...command, ...patterns]);
    assert.doesNotMatch(stderr, /internal error/);
    assert.match(stdout, /\.go:\d+:\d+: /);
    assert.notEqual(status, null);
  });
}
