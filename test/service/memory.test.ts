import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sentenceText } from '../../server/src/diagram/text';
import { choicesKey, type View } from '../../server/src/protocol/memory';
import { FileCheck } from '../../server/src/service/check';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';
import { restockProgram } from '../support/restock';

const path = '/m/main.go';

async function openAt(line: number, text = restockProgram) {
  const service = new Service((await fixture(text)).workspace);
  return { service, ...walkFrom(service, path, line) };
}

const where = ({ name, position }: View) => `${name}:${position.line}`;
const remarks = (view: View) =>
  view.remarks.map(({ kind, text }) => `${kind}: ${sentenceText(text)}`).join('\n');
const cell = (view: View, name: string) => view.picture.cells.find((candidate) => candidate.name === name)!;

test('the header is the first step, and the closing brace the last', async () => {
  const { first, toLine } = await openAt(11);
  assert.equal(first.standpoint.step, 0);
  assert.equal(toLine(20).standpoint.step, first.stepCount - 1);
});

test('a line that the path skips shows the step above it, and says so', async () => {
  const { first, toLine } = await openAt(13);
  assert.equal(where(first), 'restock:12');
  assert.equal(remarks(first), 'notice: This path has no step on line 13.');
  assert.equal(remarks(toLine(14)), '');
});

test('the cursor stays in the trace where the path goes, and leaves it where it does not', async () => {
  const { toLine } = await openAt(27);
  assert.equal(where(toLine(23)), 'main:23');
  assert.equal(where(toLine(5)), 'main:23');
  assert.equal(where(toLine(15)), 'restock:15');
});

test('a line with a call shows memory once the call has returned', async () => {
  const { first } = await openAt(28);
  assert.match(cell(first, 'x').description, /^int on the stack, 2/);
});

test('a move of the cursor within a loop stays in its iteration', async () => {
  const text =
    'package main\nfunc main() {\n\tn := 0\n\tfor i := range 3 {\n\t\tn += i\n\t\tn += 10\n\t}\n}\n';
  const { first, move, toLine } = await openAt(6, text);
  move({ to: 'change', cell: cell(first, 'n').id });
  assert.match(cell(toLine(6), 'n').description, /^int on the stack, 21/);
});

test('stepping over skips a call both ways, and stepping out leaves it', async () => {
  const { move, toLine } = await openAt(27);
  assert.deepEqual([move({ to: 'over' }).depth, move({ to: 'back-over' }).position.line], [0, 27]);
  assert.equal(toLine(23).depth, 1);
  assert.equal(move({ to: 'out' }).depth, 0);
});

test('a func literal is traced by itself', async () => {
  const text =
    'package main\nfunc f() func(int) int {\n\treturn func(n int) int {\n\t\tn++\n\t\treturn n\n\t}\n}\n';
  assert.equal(where((await openAt(4, text)).first), 'f.func1:4');
});

test('output is what has been printed so far', async () => {
  const { first, toLine } = await openAt(27);
  assert.deepEqual([first.prints, first.output, toLine(29).output], [true, '', '2 1\n']);
});

test('a step says when a warning comes true, and other steps do not', async () => {
  const text =
    'package main\ntype T struct{ n int }\nfunc f(all []T) {\n\tfor _, t := range all {\n\t\tt.n = 1\n\t}\n}\n';
  const { first, toLine } = await openAt(5, text);
  assert.match(remarks(first), /^warning: The warning comes true here: .*t\.n/);
  assert.equal(remarks(toLine(3)), '');
});

test('a warning comes true on the last line of its story', async () => {
  const { first, toLine } = await openAt(16);
  assert.match(remarks(first), /^warning: This line has a warning: /);
  assert.match(remarks(toLine(17)), /^warning: Part of the warning on line 16: /);
  assert.match(remarks(toLine(18)), /^warning: The warning on line 16 comes true here: /);
});

test('a picture does not wait for warnings that are slow to find, and has them once the file is checked', async () => {
  const chain = Array.from({ length: 40 }, (_unused, index) => `func g${index}() { g${index + 1}() }\n`).join(
    '',
  );
  const text = `package main\nfunc f(a [2]int) {\n\tg0()\n\ta[0] = 1\n}\n${chain}func g40() {}\n`;
  const { service, first, move } = await openAt(4, text);
  assert.deepEqual([first.awaitsWarnings, remarks(first)], [true, '']);
  const check = new FileCheck(service, path);
  Array.from(check.prepare(check.at.file.declarations[0]));
  assert.match(remarks(move({ to: 'same' })), /comes true here/);
});

test('a nil parameter ends in a panic', async () => {
  const { first, move } = await openAt(11);
  const choices = {
    [choicesKey(first.standpoint.subject)]: { flipped: [], values: [['shop', 'nil'] as [string, string]] },
  };
  const last = move({ to: 'last' }, { choices });
  assert.equal(where(last), 'restock:12');
  assert.match(remarks(last), /^panic: .*nil/);
  assert.equal(last.params[0].value, 'nil');
});

test('the subject survives edits that move it or rename it', async () => {
  const { service, move } = await openAt(18);
  const moved = restockProgram.replace('type Shop', `${'\n'.repeat(30)}type Shop`);
  service.setBuffer(path, moved);
  assert.equal(where(move({ to: 'same' })), 'restock:48');
  service.setBuffer(path, moved.replace('func restock', 'func refill'));
  assert.equal(where(move({ to: 'same' })), 'refill:48');
});

test('an edit to a function that the path calls changes the picture', async () => {
  const { service, move } = await openAt(29);
  service.setBuffer(path, restockProgram.replace('= *b, *a', '= 8, 9'));
  assert.equal(move({ to: 'same' }).output, '8 9\n');
});

test('a line that breaks is named and keeps the picture, and any other move goes on', async () => {
  const { service, move, toLine } = await openAt(18);
  service.setBuffer(path, restockProgram.replace('*first = 0', '*first = = 0'));
  assert.throws(() => move({ to: 'same' }), /restock has a syntax error/);
  assert.throws(() => toLine(18), /restock has a syntax error/);
  assert.equal(where(toLine(12)), 'restock:12');
  assert.equal(where(toLine(27)), 'main:27');
});

test('outside a function there is advice', async () => {
  await assert.rejects(openAt(5), /Put the cursor in a function/);
});

test('a released trace is made again, and the same', async () => {
  const { views, move } = await openAt(18);
  const before = move({ to: 'same' });
  views.release();
  assert.deepEqual(move({ to: 'same' }), before);
});
