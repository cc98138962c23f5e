import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { test } from 'node:test';
import { unpack } from '../../server/src/protocol/packing';
import type { Recording } from '../../server/src/protocol/recording';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { restockProgram } from '../support/restock';

const others = `package main

func (s *Shop) Close() { s.closed = true }

func spin() {
	for n := 0; ; n++ {
	}
}

func broken() { x := = 1 }
`;
const folder = makeFolder({ 'go.mod': goMod, 'main.go': restockProgram, 'others.go': others });
const diagram = (args: string) => runCli(folder, ['diagram', ...args.split(' ')]);
const json = (args: string) => JSON.parse(diagram(`${args} --format json`).stdout);

test('--overview draws the whole function, with its warning', () => {
  assert.match(diagram('main.go --func restock --overview').stdout, /^flowchart .*Warning, line 16.* --> /s);
});

test('JSON has the end, the output and every step', () => {
  const { end, exact, output, steps, step } = json('main.go --func main');
  assert.deepEqual({ end, exact, output }, { end: 'returned', exact: true, output: '2 1\n' });
  assert.deepEqual(steps[1], { file: 'main.go', line: 27, function: 'main', goroutine: 1, depth: 0 });
  assert.equal(step, steps.length);
});

test('Mermaid is of the line or the step that is asked for', () => {
  const { stdout, status } = diagram('main.go --func restock --line 18');
  assert.equal(status, 0);
  assert.match(stdout, /^flowchart LR\n.*\[<b>0<\/b> \(was 4\), 9\].*first → \[0\]/s);
  const { step } = json('main.go --func restock --line 18');
  assert.equal(diagram(`main.go --func restock --step ${step}`).stdout, stdout);
});

test('HTML is one small page that may load nothing, has its licences and names no folder', () => {
  const { stdout, status } = diagram('main.go --func restock --set shop=nil --step 2 --format html');
  assert.equal(status, 0);
  assert.match(stdout, /^<!doctype html>.*default-src 'none'.*<script.*panzoom.*Copyright.*codicons/s);
  const [, script] = /<script>(.*)<\/script>/s.exec(stdout)!;
  assert.ok(stdout.includes(`'sha256-${createHash('sha256').update(script).digest('base64')}'`));
  assert.ok(stdout.length < 250_000, `it has grown to ${stdout.length} bytes`);
  assert.ok(!stdout.includes(basename(folder)));
  const { opening, inputs } = unpack(/id="recording">(.*?)</.exec(stdout)![1]) as Recording;
  assert.deepEqual([opening, inputs[1]], [1, { code: 'shop = nil' }]);
});

test('a method is Type.Method, and text is for reading', () => {
  assert.match(
    diagram('others.go --func Shop.Close --format text').stdout,
    /s: points to object 1\n.*closed: true/s,
  );
});

test('an assumption can be flipped and a parameter set', () => {
  const { exact, assumptions } = json('main.go --func restock');
  assert.equal(exact, false);
  const flipped = runCli(folder, [
    'diagram',
    'main.go',
    '--func=restock',
    '--format=json',
    '--flip',
    assumptions[0].id,
  ]);
  assert.ok(JSON.parse(flipped.stdout).steps.some(({ line }: { line: number }) => line === 13));
  assert.equal(json('main.go --func restock --set shop=nil').end, 'panicked');
});

test('an endless loop gives the steps so far, and the reason', () => {
  const { end, reason, steps } = json('others.go --func spin');
  assert.equal(end, 'limit');
  assert.match(reason, /steps/);
  assert.ok(steps.length >= 100_000);
});

test('bare statements need no --func', () => {
  const pasted = makeFolder({ 'pasted.go': 'n := 1\np := &n\n*p = 2\n' });
  assert.match(
    runCli(pasted, ['diagram', 'pasted.go', '--format=text']).stdout,
    /n: 2\b.*\n +p: points to n/,
  );
});

test('a function with a syntax error is drawn, and the line is named', () => {
  const { status, stdout, stderr } = diagram('others.go --func broken');
  assert.match(stdout, /^flowchart/);
  assert.match(stderr, /others\.go: Line 10 could not be read/);
  assert.equal(status, 0);
});

for (const [args, cause] of [
  ['others.go --func Close', /no function Close .*did you mean Shop\.Close/],
  ['others.go', /no main and no bare statements, so name a function with --func/],
  ['main.go --func main --step 999', /no step 999/],
  ['main.go --func main --step 0', /whole number from 1/],
  ['main.go --func main --line 15', /does not reach line 15/],
  ['main.go --func swap --set c=nil', /swap has no parameter c/],
  ['main.go --func swap --flip x', /makes no assumption x/],
  ['missing.go --func main', /missing\.go/],
] as const) {
  test(`diagram ${args} names the cause and exits 2`, () => {
    const { status, stdout, stderr } = diagram(args);
    assert.deepEqual({ status, stdout }, { status: 2, stdout: '' });
    assert.match(stderr, cause);
  });
}

test('--from takes the values from a caller, and names those that there are', () => {
  const { from, exact, steps } = json('main.go --func swap --from main');
  assert.deepEqual({ from, exact, first: steps[0].function }, { from: 'main', exact: true, first: 'swap' });
  const { status, stderr } = diagram('main.go --func swap --from nobody');
  assert.deepEqual([status, stderr], [2, 'pointee: nobody names no caller of swap; --from can be main\n']);
});
