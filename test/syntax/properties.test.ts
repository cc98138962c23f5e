import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseFile } from '../../server/src/syntax/file';
import { propertyRuns } from '../support/property';
import { assertWellFormed, mutate, mutation } from './mutation';
import { contentsOf } from './support';

const sample = readFileSync(join(__dirname, 'oracle/sample.go.txt'), 'utf8');

test('any truncation gives a well-formed tree', () => {
  const property = fc.property(fc.nat(sample.length), (length) => {
    assertWellFormed(parseFile('/a.go', sample.slice(0, length)));
  });
  fc.assert(property, propertyRuns(150));
});

test('any mutation of tokens gives a well-formed tree', () => {
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 6 }), (mutations) => {
    assertWellFormed(parseFile('/a.go', mutations.reduce(mutate, sample)));
  });
  fc.assert(property, propertyRuns(200));
});

const usualFunctions = `package p

func a(x []int) (int, error) {
\tif x != nil {
\t\treturn x[0], nil // "first"
\t}
\treturn 0, nil
}

// b is a method.
func (t *T) b() {
\tfor range t.list {
\t\tt.count++
\t}
}

func c() T {
\treturn T{name: "c", list: []int{1, 2}}
}
`;

const fragment = `var n int
xs := []T{{1}, ...}
type T struct { a int; ... }
func (t T) m(...) {
\tn++ // ...
}
for _, x := range xs {
\tvar s = “a”
}
func() { ... }()
`;

const texts = { 'every construct': sample, 'usual functions': usualFunctions, 'mixed statements': fragment };

for (const [name, text] of Object.entries(texts)) {
  test(`an updated file of ${name} equals a fresh one`, () => {
    const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 4 }), (mutations) => {
      const file = parseFile('/a.go', text);
      contentsOf(file);
      for (const next of mutations) {
        file.update(mutate(file.text, next));
        assert.deepEqual(contentsOf(file), contentsOf(parseFile('/a.go', file.text)));
        assertWellFormed(file);
      }
    });
    fc.assert(property, propertyRuns(150));
  });
}
