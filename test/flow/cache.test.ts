import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { factsOf } from '../../server/src/flow/facts';
import { warmUp } from '../../server/src/flow/warm-up';
import { functionsOf } from '../../server/src/ir/functions';
import { findingsOf } from '../support/findings';
import { fixture } from '../support/fixture';

const SOURCE = `package main
type Item struct{ price int }
func inner(item *Item) { item.price = 1 }
func middle(item *Item) { inner(item) }
func outer(item Item) { middle(&item) }
func apart(item *Item) int { return item.price }
`;

async function editable() {
  const { workspace, file } = await fixture(SOURCE);
  const cache = new FactCache();
  const at = () => workspace.file(file.path);
  return {
    edit(from: string, to: string) {
      workspace.setBuffer(file.path, at().file.text.replace(from, to));
      cache.advance();
    },
    facts(name: string) {
      const declaration = at().file.declarations.find(({ names }) => names.includes(name))!;
      return factsOf(cache, functionsOf({ pkg: at().pkg, declaration })[0]!);
    },
    rules: () => findingsOf(cache, at()).map(({ rule }) => rule),
  };
}

test('an edit to a body changes the findings of its callers, two calls up', async () => {
  const { edit, rules } = await editable();
  assert.deepEqual(rules(), ['lost-param-write']);
  edit('item.price = 1', 'println(item.price)');
  assert.deepEqual(rules(), []);
  edit('println(item.price)', 'item.price++');
  assert.deepEqual(rules(), ['lost-param-write']);
});

test('an edit costs only the functions whose callees now do something else', async () => {
  const { edit, facts } = await editable();
  const [middle, outer, apart] = ['middle', 'outer', 'apart'].map(facts);
  edit('item.price = 1', 'item.price = 2');
  assert.notEqual(facts('middle'), middle);
  assert.equal(facts('outer'), outer);
  assert.equal(facts('apart'), apart);
});

test('an edit that makes a cycle of calls, or breaks one, is followed', async () => {
  const { edit, rules } = await editable();
  rules();
  edit('item.price = 1', 'if item.price > 0 { middle(item) }; println()');
  assert.deepEqual(rules(), []);
  edit('if item.price > 0 { middle(item) }; println()', 'item.price = 1');
  assert.deepEqual(rules(), ['lost-param-write']);
});

test('warming up takes a step for each callee, and none the second time', async () => {
  const { pkg, file } = await fixture(SOURCE);
  const [outer] = functionsOf({
    pkg,
    declaration: file.declarations.find(({ names }) => names.includes('outer'))!,
  });
  const cache = new FactCache();
  assert.equal([...warmUp(cache, outer!)].length, 4);
  assert.equal([...warmUp(cache, outer!)].length, 0);
});
