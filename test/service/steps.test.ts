import assert from 'node:assert/strict';
import { test } from 'node:test';
import { interruptibly } from '../../server/src/base/interruption';
import { FactCache } from '../../server/src/flow/cache';
import { FileCheck } from '../../server/src/service/check';
import { Service } from '../../server/src/service/service';
import { findingsOf } from '../support/findings';
import { fixture } from '../support/fixture';

const accessor = `//- lib/lib.go
package lib
type Item struct{ N int }
type Store struct{ items []Item }
func (s *Store) Add() { s.items = append(s.items, Item{}) }
func (s *Store) Get(i int) *Item { return &s.items[i] }
func Reset(all []Item) {
	for _, item := range all {
		item.N = 0
	}
}
`;

function withCallers(count: number): string {
  const caller = 'package p\nimport "m/lib"\nfunc F(s *lib.Store) int { return s.Get(0).N }\n';
  return accessor + Array.from({ length: count }, (_, n) => `//- p${n}/p.go\n${caller}`).join('');
}

test("a rule's search of the module is done in steps, and only once", async () => {
  const { workspace, file } = await fixture(withCallers(200));
  const check = new FileCheck(new Service(workspace), file.path);
  const get = file.declarations.find(({ names }) => names.includes('Get'));
  assert.ok([...check.prepare(get)].length > 1);
  assert.equal([...check.prepare(get)].length, 0);
});

test('a check that is interrupted wherever it can be finds the same', async () => {
  const [whole, broken] = [await fixture(withCallers(3)), await fixture(withCallers(3))];
  const cache = new FactCache();
  assert.ok([...interruptibly(() => findingsOf(cache, broken), 0)].length > 10);
  const messagesOf = (findings) => findings.map(({ message }) => message);
  const expected = messagesOf(findingsOf(new FactCache(), whole));
  assert.notDeepEqual(expected, []);
  assert.deepEqual(messagesOf(findingsOf(cache, broken)), expected);
});

test('the dependents follow imports and folders that come and go', async () => {
  const { workspace, file } = await fixture(withCallers(1));
  const dependents = (): string[] =>
    workspace
      .file(file.path)
      .pkg.dependents()
      .map(({ importPath }) => importPath);
  assert.deepEqual(dependents(), ['m/lib', 'm/p0']);
  workspace.setBuffer('/m/q/q.go', 'package q\nimport "m/p0"\n');
  assert.deepEqual(dependents(), ['m/lib', 'm/p0', 'm/q']);
  workspace.setBuffer('/m/p0/p.go', 'package p\n');
  assert.deepEqual(dependents(), ['m/lib']);
  workspace.setBuffer('/m/q/q.go', 'package q\nimport "m/lib"\n');
  assert.deepEqual(dependents(), ['m/lib', 'm/q']);
});
