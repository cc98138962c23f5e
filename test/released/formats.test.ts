// What users have stored with a released Pointee. These samples never change: a new version adds its own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as v from 'valibot';
import { savedStateSchema } from '../../client/src/panel/messages';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { largeCopy, lostWrite } from '../support/samples';

function findingsOf(files: Record<string, string>) {
  const { stdout, stderr } = runCli(makeFolder({ 'go.mod': goMod, ...files }), [
    'check',
    '--hints',
    '--format',
    'json',
    './...',
  ]);
  assert.equal(stderr, '');
  return JSON.parse(stdout).map(({ file, rule, severity }) => `${file} ${rule} ${severity}`);
}

test('.pointee.json, version 1', () => {
  const project = `{
  // A comment, and a trailing comma.
  "$schema": "./node_modules/pointee/schema/pointee.schema.json",
  "version": 1,
  "rules": { "lost-range-write": "hint", "mixed-receivers": "off", "unsaved-copy": "warning" },
  "largeCopyBytes": 1024,
}`;
  const files = { '.pointee.json': project, 'a/main.go': lostWrite, 'b/main.go': largeCopy };
  assert.deepEqual(findingsOf(files), ['a/main.go lost-range-write hint']);
});

test('ignore comments', () => {
  const text = `package main

type T struct{ n int }

func atEnd(t T) {
	t.n = 1 //pointee:ignore lost-param-write on purpose
}

func above(t T) {
	//pointee:ignore lock-copy,lost-param-write
	t.n = 1
}

// whole has a doc comment.
//
//pointee:ignore lost-param-write, because it is an example
func whole(t T) {
	t.n = 1
}

func other(t T) {
	t.n = 1 //pointee:ignore lock-copy another rule
}
`;
  assert.deepEqual(findingsOf({ 'main.go': text }), ['main.go lost-param-write warning']);
});

test('the saved panel state, version 1', () => {
  const saved = {
    version: 1,
    standpoint: {
      subject: { path: '/m/main.go', line: 11, character: 4, name: 'restock' },
      step: 3,
      unfolded: ['c12'],
      choices: { '/m/main.go#restock': { flipped: ['12:5'], values: [['shop', 'nil']] } },
    },
  };
  assert.deepEqual(v.parse(savedStateSchema, saved), saved);
});
