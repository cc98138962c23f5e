import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MAX_NESTING } from '../../server/src/syntax/nesting';
import { bodyShape, functionWith } from './support';

const deep: Record<string, (times: number) => string> = {
  parentheses: (n) => `_ = ${'('.repeat(n)}1${')'.repeat(n)}`,
  blocks: (n) => '{'.repeat(n) + '}'.repeat(n),
  operators: (n) => `_ = 1${' - 1'.repeat(n)}`,
  conditions: (n) => `_ = x == 0${' || x == 1'.repeat(n)}`,
  selectors: (n) => `_ = a${'.b'.repeat(n)}`,
  calls: (n) => `f${'()'.repeat(n)}`,
  dereferences: (n) => `_ = ${'*'.repeat(n)}p`,
  'element types': (n) => `var _ ${'[]*'.repeat(n / 2)}int`,
  'channel types': (n) => `var _ ${'chan<- '.repeat(n / 2)}int`,
  'result types': (n) => `var _ ${'func() *'.repeat(n / 4)}int`,
  'else if': (n) => `if a {}${' else if b, c := f(); c {}'.repeat(n)}`,
  labels: (n) => `${'l:\n'.repeat(n)}f()`,
};

for (const [name, code] of Object.entries(deep)) {
  test(`${name}: parsed below the limit and refused far above it`, () => {
    assert.equal(functionWith(code(MAX_NESTING - 20)).hasErrors(), false);
    const refused = functionWith(code(100_000));
    assert.equal(refused.isTooDeep(), true);
    assert.equal(bodyShape(refused), 'BadStmt');
  });
}

test('length is not depth', () => {
  const long = [
    'x.y = f(a + b)\n'.repeat(2000),
    'if a {} else {}; '.repeat(2000),
    `_ = []T{${'{a: -1}, 2: b.c, '.repeat(2000)}}`,
    `switch x {\n${'case 1:\n'.repeat(2000)}}`,
  ];
  for (const code of long) assert.equal(functionWith(code).isTooDeep(), false, code.slice(0, 20));
});
