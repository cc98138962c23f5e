import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { needsUnix } from '../support/needs';
import { lostWrite } from '../support/samples';

const name = 'a\x1b]0;title\x07\x9b2J.go';
const program = lostWrite
  .replace('item.Price = 1', 'item.Price = 1 // \x1b]0;comment\x07')
  .replace('func main() {', 'func main() {\n\ts := "\\x1b]0;out\\a\\u009b\x1b]"\n\tprintln(s)\n\tpanic(s)');

const commands = [
  ['check'],
  ['check', '--format', 'json'],
  ['check', '--format', 'sarif'],
  ['check', '--diff'],
  ['check', '--fix'],
  ['check', `missing${name}`],
  ['check', `--${name}`],
  ['explain', name],
  ['explain', `${name}:13:2`],
  ...['text', 'json', 'mermaid', 'markdown'].map((format) => [
    'diagram',
    name,
    '--func',
    'main',
    '--format',
    format,
  ]),
];

for (const command of commands) {
  test(
    `${JSON.stringify(command.map((word) => word.replace(name, 'FILE')).join(' '))} sends a terminal no code but its own colours`,
    needsUnix,
    () => {
      const folder = makeFolder({ 'go.mod': goMod, [name]: program });
      const { stdout, stderr } = runCli(folder, command, { FORCE_COLOR: '1' });
      assert.notEqual(stdout + stderr, '');
      assert.doesNotMatch((stdout + stderr).replace(/\p{Cc}\[\d+m|[\t\n]/gu, ''), /\p{Cc}/u);
    },
  );
}

test('--tags takes commas or spaces', () => {
  const folder = makeFolder({ 'go.mod': goMod, 'main.go': `//go:build a && b\n\n${lostWrite}` });
  assert.deepEqual(
    ['a', 'a,b', 'a b', "'a' b"].map((tags) => runCli(folder, ['check', '--tags', tags]).status),
    [2, 1, 1, 1],
  );
});
