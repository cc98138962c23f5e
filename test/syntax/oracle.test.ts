import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { goroot, needsGo } from '../support/needs';
import { compareWithGo } from './oracle/compare';

/** `SYNTAX_ORACLE=.` compares all of GOROOT/src. */
const folders = process.env.SYNTAX_ORACLE?.split(',') ?? ['slices', 'go/ast', 'text/template'];

test('trees equal those of go/parser on every construct', needsGo, () => {
  assert.deepEqual(compareWithGo([join(__dirname, 'oracle/sample.go.txt')]), { valid: 1, differences: [] });
});

test('trees equal those of go/parser on the standard library', needsGo, () => {
  const paths = folders
    .flatMap((folder) => readdirSync(join(goroot!, 'src', folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && entry.name.endsWith('.go') && !entry.parentPath.includes('testdata'))
    .map((entry) => join(entry.parentPath, entry.name));
  assert.ok(paths.length > 0);
  for (let index = 0; index < paths.length; index += 500) {
    const batch = paths.slice(index, index + 500);
    assert.deepEqual(compareWithGo(batch), { valid: batch.length, differences: [] });
  }
});
