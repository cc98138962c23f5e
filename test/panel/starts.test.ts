import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { choicesKey, type View } from '../../server/src/protocol/memory';
import { startLabel } from '../../server/src/protocol/starts';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';
import { needsGo } from '../support/needs';
import { sentenceText } from '../support/snapshot-text';

const clamp = `package shop

func Clamp(n *int) {
	if *n < 0 {
		*n = 0
		return
	}
	if *n > 100 {
		panic("far too many")
	}
	*n = min(*n, 9)
	*n += 0
}

func alone(n *int) { *n = 1 }
`;
const clampTest = `package shop_test

import ("testing"; "m")

func TestClamp(t *testing.T) {
	for name, n := range map[string]int{"below zero": -4, "large": 12} {
		t.Run(name, func(t *testing.T) { shop.Clamp(&n) })
	}
}
`;
const elsewhere = `package main

import "m"

func main() { a, b := 1, 500; shop.Clamp(&a); shop.Clamp(&b) }
`;
const path = '/m/shop.go';

async function opened(line: number, { picksStart = true } = {}) {
  const text = `//- shop.go\n${clamp}//- shop_test.go\n${clampTest}//- cmd/main.go\n${elsewhere}`;
  const { workspace } = await fixture(text, { go: true });
  const service = new Service(workspace);
  return { service, ...walkFrom(service, path, line, picksStart) };
}

const remarksOf = ({ remarks }: View) => remarks.map(({ text }) => sentenceText(text));

function choosing({ standpoint }: View, choices: object) {
  return { choices: { [choicesKey(standpoint.subject)]: { flipped: [], values: [], ...choices } } };
}

test('the start is the row that reaches the cursor, and stays while it does', needsGo, async () => {
  const { first, toLine } = await opened(3);
  assert.equal(first.start, 'TestClamp/large');
  assert.equal(toLine(5).start, 'TestClamp/below_zero');
  assert.equal(toLine(4).start, 'TestClamp/below_zero');
  assert.equal(toLine(15).start, 'example input');
});

test('the list has the calls of other packages too, with their arguments', needsGo, async () => {
  const { first, views } = await opened(3);
  const { starts, untried } = takeAll(views.starts({ subject: first.standpoint.subject }));
  assert.deepEqual(
    starts.map((item) => [startLabel(item.id), item.arguments, item.remark].join(' | ')).sort(),
    [
      'TestClamp/below_zero | n = &n | 4 steps',
      'TestClamp/large | n = &n | 5 steps',
      'example input |  | ',
      'm/cmd.main | n = &a | 5 steps',
      'm/cmd.main, call 2 | n = &b | 4 steps, panics',
      'unknown inputs |  | ',
    ],
  );
  assert.equal(untried, 0);
});

test("the user's pick holds wherever the cursor goes", needsGo, async () => {
  const { first, move, toLine } = await opened(3);
  const picked = move({ to: 'last' }, choosing(first, { from: 'm/cmd.main#2' }));
  assert.match(remarksOf(picked).join(), /goes on to the caller: `far too many`/);
  assert.equal(toLine(5).start, 'm/cmd.main#2');
});

test('a pick whose caller is half typed gives way, and comes back', needsGo, async () => {
  const { first, move, service } = await opened(3);
  move({ to: 'same' }, choosing(first, { from: 'TestClamp/below_zero' }));
  service.setBuffer('/m/shop_test.go', clampTest.replace('shop.Clamp(&n)', 'shop.Clamp(&n'));
  const meanwhile = move({ to: 'same' });
  assert.equal(meanwhile.start, 'example input');
  assert.match(remarksOf(meanwhile).join(), /TestClamp.*, so the inputs are not from there\./);
  service.closeBuffer('/m/shop_test.go');
  assert.equal(move({ to: 'same' }).start, 'TestClamp/below_zero');
});

test('requests and choices that name no start still get unknown inputs', needsGo, async () => {
  const { first } = await opened(3, { picksStart: false });
  assert.equal(first.start, 'unknown inputs');
  const { move, toLine } = await opened(3);
  move({ to: 'same' }, choosing(first, { flipped: [first.assumptions[0].id] }));
  const { start, assumptions } = toLine(4);
  assert.deepEqual([start, assumptions[0].flipped], ['unknown inputs', true]);
});
