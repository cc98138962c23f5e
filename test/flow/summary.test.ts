import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { summaryOf } from '../../server/src/flow/facts';
import { ELEMENT } from '../../server/src/flow/memory/cell';
import { ANYTHING, DEREF, type Path } from '../../server/src/flow/summary/summary';
import { functionsOf } from '../../server/src/ir/functions';
import { fixture } from '../support/fixture';

const PRELUDE = `package main
type Node struct { value int; next *Node; items []*Node }
var kept *Node
`;

const STEP_TEXTS = new Map([
  [DEREF, '*'],
  [ELEMENT, '[]'],
  [ANYTHING, '…'],
]);

function pathText({ input, steps }: Path) {
  return `$${input}${steps.map((step) => STEP_TEXTS.get(step) ?? `.${step}`).join('')}`;
}

/** The summary of the last function. */
async function summarized(code: string) {
  const { pkg, file } = await fixture(PRELUDE + code);
  const [fn] = functionsOf({ pkg, declaration: file.declarations.at(-1)! });
  return summaryOf(new FactCache(), fn!, fn!.func!)!;
}

async function effectsOf(code: string, kind: 'read' | 'write' | 'keep') {
  const { effects } = await summarized(code);
  return effects
    .filter((effect) => effect.kind === kind)
    .map((effect) => {
      if (effect.kind === 'write') return `${effect.how} ${pathText(effect.path)}`;
      if (effect.kind !== 'keep') return pathText(effect.path);
      return `${pathText(effect.path)} to ${effect.into ? pathText(effect.into) : effect.sink}`;
    });
}

test('reads and writes are told apart field by field, through callees', async () => {
  const code = 'func set(n *Node, v int) { n.value = v }\nfunc f(a, b *Node) { set(a.next, b.value) }';
  assert.deepEqual(await effectsOf(code, 'write'), ['set $0*.1*.0']);
  assert.deepEqual(await effectsOf(code, 'read'), ['$0*.1', '$1*.0']);
});

test('a write to a parameter itself is no effect', async () => {
  assert.deepEqual(await effectsOf('func f(n Node) { n.value = 1; n.next.value++ }', 'write'), [
    'update $0.1*.0',
  ]);
});

test('a keep says where the argument ends up', async () => {
  assert.deepEqual(await effectsOf('func f(a, b *Node) { a.items = append(a.items, b) }', 'keep'), [
    '$1 to $0*.2',
  ]);
  assert.deepEqual(await effectsOf('func f(a *Node) { kept = a }', 'keep'), ['$0 to callee']);
  assert.deepEqual(await effectsOf('func f(a *Node, g func(*Node)) { g(a) }', 'keep'), ['$0 to unknown']);
  assert.deepEqual(await effectsOf('func f(a *Node) { local := []*Node{a}; _ = local }', 'keep'), []);
});

test('recursion, direct or mutual, keeps nothing that it does not store', async () => {
  const direct = 'func f(n *Node) int { if n == nil { return 0 }; return n.value + f(n.next) }';
  const mutual = 'func g(n *Node) { if n != nil { f(n.next) } }\nfunc f(n *Node) { n.value = 0; g(n) }';
  assert.deepEqual(await effectsOf(direct, 'keep'), []);
  assert.deepEqual(await effectsOf(direct, 'write'), []);
  assert.deepEqual(await effectsOf(mutual, 'keep'), []);
  assert.equal((await effectsOf(mutual, 'write'))[0], 'set $0*.0');
});

test('a generic function is summarised once', async () => {
  assert.deepEqual(await effectsOf('func f[T any](p *T, v T) { *p = v }', 'write'), ['set $0*']);
});

test('a result is an argument, something new, or nil', async () => {
  const { results } = await summarized(
    'func f(a *Node) (*Node, *Node) { if a.value > 0 { return a, nil }; return a, &Node{next: a} }',
  );
  assert.deepEqual(results[0]!.sources.map(pathText), ['$0']);
  assert.equal(results[1]!.nil, 'known');
  assert.deepEqual(
    results[1]!.made!.parts.map(([step, part]) => [step, part.sources.map(pathText)]),
    [[1, ['$0']]],
  );
});

test('a function that always panics never returns, unless it recovers', async () => {
  const fail = 'func fail() { panic(1) }\n';
  assert.equal((await summarized(`${fail}func f() { fail() }`)).returns, false);
  assert.equal((await summarized(`${fail}func f() { defer func() { recover() }(); fail() }`)).returns, true);
});

test('a chain of calls deeper than the stack is summarised as unknown at its far end', async () => {
  const chain = Array.from({ length: 3000 }, (_, depth) => `func f${depth + 1}(n *Node) { f${depth}(n) }`);
  const code = ['func f0(n *Node) { n.value = 1 }', ...chain].join('\n');
  assert.deepEqual(await effectsOf(code, 'keep'), ['$0 to unknown']);
});

test('a new object that is reached twice is not taken for two', async () => {
  const ring = await summarized('func f() *Node { n := &Node{}; n.next = n; return n }');
  const twice = await summarized('func f() (*Node, *Node) { n := &Node{}; return n, n }');
  for (const shape of [...ring.results, ...twice.results]) {
    assert.deepEqual([shape.made, shape.unknown], [undefined, true]);
  }
});

test('a method that hands out itself as a value is in a cycle with itself', async () => {
  const code = 'var later func()\nfunc (n *Node) f() { n.value++; later = n.f }';
  assert.ok((await effectsOf(code, 'keep')).includes('$0 to callee'));
});

test('a parameter at the far end of a long chain is kept with it', async () => {
  const links = Array.from({ length: 100 }, (_, index) => `n${index + 1} := &Node{next: n${index}}`);
  const code = `func f(n0 *Node) {\n${links.join('\n')}\nkept = n100\n}`;
  assert.deepEqual(
    await effectsOf(code, 'keep'),
    await effectsOf('func f(n *Node) { kept = &Node{next: n} }', 'keep'),
  );
  assert.notDeepEqual(await effectsOf(code, 'keep'), []);
});
