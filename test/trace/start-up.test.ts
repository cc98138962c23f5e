import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixture } from '../support/fixture';
import { sentenceText } from '../support/snapshot-text';
import { traced, traceIn } from './support';

async function exampleIn(source: string, others = '') {
  return traceIn(await fixture(`//- a_test.go\npackage a\n${source}\n${others}`), 'Example');
}

test("an example sees variables as Go's order leaves them", async () => {
  const trace = await exampleIn(`
    var twice = count * 2
    var count = next()
    var calls int
    func next() int { calls++; return 10 + calls }
    func init() { count++ }
    func Example() { count = 0; println(twice, calls) }`);
  assert.deepEqual([trace.output, trace.exact], ['22 1\n', true]);
});

test('a registry holds what every package of the program put there, in order', async () => {
  const plugin = (name: string) =>
    `//- ${name}/p.go\npackage ${name}\nimport "m/reg"\nvar Seen = reg.Add("${name}")\n`;
  const registry =
    '//- reg/r.go\npackage reg\nvar All string\nfunc Add(s string) string { All += s; return All }\n';
  const trace = await exampleIn(
    'import (_ "m/z"; "m/y"; _ "m/x"; "m/reg")\nfunc Example() { println(y.Seen, reg.All) }',
    registry + ['x', 'y', 'z', 'unused'].map(plugin).join(''),
  );
  assert.deepEqual([trace.output, trace.exact], ['xy xyz\n', true]);
});

test('an init that cannot be followed leaves unknown only what it could set', async () => {
  const trace = await exampleIn(`
    var debug, size = false, 3
    var name = "a"
    func outside() bool
    func enable() { debug = true }
    func init() { if outside() { enable() } }
    func Example() { println(debug, name) }`);
  assert.deepEqual([trace.output, trace.exact], ['? a\n', false]);
});

test('an ordinary function sees what init set, with the doubt that other code may have run', async () => {
  const trace = await traced(
    'var tools = map[string]int{}; func init() { tools["saw"] = 3 }; func f() { println(tools["saw"]) }',
  );
  assert.equal(trace.output, '3\n');
  assert.equal(sentenceText(trace.doubt!), '`tools` is taken to have its initial value.');
});

test('a sentinel error is in no doubt', async () => {
  const trace = await traced(`
    type text string
    func (t text) Error() string { return string(t) }
    var ErrEmpty error = text("empty")
    func f() { println(ErrEmpty.Error()) }`);
  assert.deepEqual([trace.output, trace.exact], ['empty\n', true]);
});
