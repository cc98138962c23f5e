import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyPatch } from 'diff';
import fc from 'fast-check';
import { patchOf } from '../../server/src/cli/patch';

const text = fc
  .tuple(fc.array(fc.nat(30), { maxLength: 30, size: 'max' }), fc.constantFrom('', '\n'))
  .map(([lines, end]) => `package p\n${lines.join('\n')}${end}`);

test('a patch turns the one text into the other', () => {
  fc.assert(
    fc.property(text, text, (before, after) => {
      fc.pre(before !== after);
      assert.equal(applyPatch(before, patchOf('a.go', before, after)), after);
    }),
  );
});

test('changes that lie apart get a hunk each, with three lines around them', () => {
  const before = [...'abcdefghijkl'].map((letter) => `${letter}\n`).join('');
  assert.equal(
    patchOf('a.go', before, before.replace('b\n', 'B\nC\n').replace('k\n', '')),
    '--- a/a.go\n+++ b/a.go\n@@ -1,5 +1,6 @@\n a\n-b\n+B\n+C\n c\n d\n e\n@@ -8,5 +9,4 @@\n h\n i\n j\n-k\n l\n',
  );
});
