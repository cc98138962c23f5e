import assert from 'node:assert/strict';
import { test } from 'node:test';
import { choicesAt, choicesKey, type View } from '../../server/src/protocol/memory';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';
import { sentenceText } from '../support/snapshot-text';

const path = '/m/main.go';

async function openAt(line: number, text: string) {
  const service = new Service((await fixture(text)).workspace);
  const walk = walkFrom(service, path, line);
  const edit = (edited: string) => {
    service.setBuffer(path, edited);
    return walk.move({ to: 'same' });
  };
  return { edit, ...walk };
}

const check = (name: string) => `\terr = ${name}()\n\tif err != nil {\n\t\treturn err\n\t}\n`;
const checks = (...names: string[]) =>
  `package main\nfunc load(n int, a, b, c func() error) (err error) {\n${names.map(check).join('')}\treturn nil\n}\n`;
const flippedLines = ({ assumptions }: View) =>
  assumptions.filter(({ flipped }) => flipped).map(({ line }) => line);

async function flippingTheLast(text: string) {
  const opened = await openAt(2, text);
  const { standpoint, assumptions } = opened.first;
  const choices = { flipped: [assumptions.at(-1)!.id], values: [['n', '7'] as [string, string]] };
  opened.move({ to: 'same' }, { choices: { [choicesKey(standpoint.subject)]: choices } });
  return opened;
}

test('a flip stays with its check when like ones come and go above it', async () => {
  const { edit } = await flippingTheLast(checks('a', 'b'));
  const added = edit(checks('a', 'c', 'b'));
  assert.deepEqual(flippedLines(added), [12]);
  assert.deepEqual(choicesAt(added.standpoint).flipped, ['load:err != nil#3']);
  assert.deepEqual(flippedLines(edit(checks('b'))), [4]);
});

test('a flip whose check is deleted goes to no other, and comes back with it', async () => {
  const { edit } = await flippingTheLast(checks('a', 'b'));
  edit(checks('a', 'b', 'c'));
  const deleted = edit(checks('a', 'c'));
  assert.deepEqual(flippedLines(deleted), []);
  assert.ok(deleted.assumptions.every(({ id }) => !choicesAt(deleted.standpoint).flipped.includes(id)));
  assert.deepEqual(flippedLines(edit(checks('a', 'b', 'c'))), [8]);
});

test('a renamed function keeps its choices, and one that takes a deleted one’s place gets none', async () => {
  const { edit } = await flippingTheLast(checks('a', 'b'));
  const renamed = edit(checks('a', 'b').replace('load', 'fetch'));
  assert.deepEqual([renamed.name, flippedLines(renamed), renamed.params[0].value], ['fetch', [8], '7']);
  const other = edit(checks('a').replace('load', 'other'));
  assert.deepEqual([other.name, flippedLines(other), other.params[0].value], ['other', [], '']);
});

const workers = `package main
func work(done chan int, n int) {
	done <- n
}
func main() {
	done := make(chan int, 2)
	go work(done, 1)
	go work(done, 2)
	<-done
	<-done
}
`;

test('stepping out of the outermost call stays, and says why', async () => {
  const { first, move } = await openAt(6, workers);
  const { standpoint, remarks } = move({ to: 'out' });
  assert.equal(standpoint.step, first.standpoint.step);
  assert.equal(sentenceText(remarks.at(-1)!.text), 'This is the outermost call.');
});

test('stepping over from either end of a goroutine goes to the step beside it', async () => {
  const { move, toLine } = await openAt(6, workers);
  const { step } = toLine(3).standpoint;
  assert.equal(move({ to: 'over' }).standpoint.step, step + 1);
  assert.equal(move({ to: 'back-over' }).standpoint.step, step);
});
