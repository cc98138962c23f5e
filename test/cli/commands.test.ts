import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rules } from '../../server/src/rules/catalogue';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';

const folder = makeFolder({
  'go.mod': goMod,
  'main.go': 'package main\n\nimport "gone"\n\nvar é, lost = "", gone.Value\n',
});

test('explain gives every variable, with null for a size that it does not know', () => {
  const { status, stdout } = runCli(folder, ['explain', '.', '--format', 'json', '--goarch', '386']);
  const [known, unknown] = JSON.parse(stdout);
  const expected = { name: 'é', type: 'string', kind: 'string', size: 8, storage: 'static' };
  assert.deepEqual(known, { file: 'main.go', line: 5, column: 5, ...expected });
  assert.deepEqual([unknown.column, unknown.kind, unknown.size, status], [9, 'unknown', null, 0]);
});

test('explain prints a line for each variable', () => {
  const { stdout } = runCli(folder, ['explain', 'main.go', '--goarch', 'amd64']);
  assert.match(stdout, /^main\.go:5:5: é string \(string, 16 B, static\)\n/);
});

test('allocations gives the sites of a function, and names the callee of one inside a call', () => {
  const source = 'package m\n\nvar c chan int\n\nfunc open() { c = make(chan int) }\nfunc run() { open() }\n';
  const cwd = makeFolder({ 'go.mod': goMod, 'm.go': source });
  assert.deepEqual(JSON.parse(runCli(cwd, ['allocations', 'm.go', '--format', 'json']).stdout), [
    {
      function: 'open',
      line: 5,
      column: 19,
      reason: '`make(chan int)` makes a channel',
      certain: true,
      callee: null,
    },
    { function: 'run', line: 6, column: 14, reason: '`open` allocates', certain: true, callee: 'open' },
  ]);
  assert.equal(
    runCli(cwd, ['allocations', 'm.go', '--func', 'run']).stdout,
    'run:\n  m.go:6:14: `open` allocates\n',
  );
  assert.equal(runCli(cwd, ['allocations', 'm.go', '--func', 'gone']).status, 2);
});

test('rules lists every rule', () => {
  const listed = runCli(folder, ['rules']).stdout.trimEnd().split('\n');
  assert.deepEqual(
    listed.map((line) => line.split(/ +/, 2)),
    rules.map(({ id, severity }) => [id, severity]),
  );
});

test("rules prints a rule's page, and suggests the nearest id", () => {
  const page = runCli(folder, ['rules', 'lost-range-write']).stdout;
  assert.match(page, /```go/);
  assert.doesNotMatch(page, /\]\(/, 'its links and pictures lead nowhere from a terminal');
  const { status, stderr } = runCli(folder, ['rules', 'receiver-write']);
  assert.match(stderr, /did you mean "lost-receiver-write"/);
  assert.equal(status, 2);
});

test('help succeeds, and an unknown command or none exits 2', () => {
  const statuses = [['--help'], ['--version'], ['chekc'], []].map((args) => runCli(folder, args).status);
  assert.deepEqual(statuses, [0, 0, 2, 2]);
});

test('changes gives the lines that change a variable, and refuses a place that is no name', () => {
  const source =
    'package m\n\nvar xs []int\n\nfunc f() []int {\n\trest := xs[1:]\n\trest[0]++\n\treturn rest\n}\n';
  const cwd = makeFolder({ 'go.mod': goMod, 'm.go': source });
  assert.deepEqual(JSON.parse(runCli(cwd, ['changes', 'm.go:3:5', '--format', 'json']).stdout), [
    { file: 'm.go', line: 7, column: 2, how: 'sets an element, through rest', certain: true },
  ]);
  assert.match(runCli(cwd, ['changes', 'm.go:3:5']).stdout, /^xs is handed out.*\n {2}m\.go:8:2: returned$/m);
  const { status, stderr } = runCli(cwd, ['changes', 'm.go:3:1']);
  assert.deepEqual([status, /is not the name of a field or a variable/.test(stderr)], [2, true]);
});
