import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import * as v from 'valibot';
import { savedStateSchema, toExtensionSchema } from '../../client/src/panel/messages';
import { Navigator, standpointAt } from '../../client/src/panel/navigator';
import { choicesAt, type View, type ViewRequest } from '../../server/src/protocol/memory';
import type { Overview, OverviewRequest } from '../../server/src/protocol/overview';

const start = standpointAt({ path: '/m/main.go', line: 3 });

/** Its server answers each request with the standpoint that it was sent, or with `problem`. */
function navigatorWith(problem?: string) {
  const requests: ViewRequest[] = [];
  const problems: string[] = [];
  const request = (sent: ViewRequest) => {
    requests.push(sent);
    const result = { standpoint: sent.standpoint, assumptions: [{ id: 'a', step: 4 }] } as View;
    return Promise.resolve(problem ? { problem } : { result });
  };
  const requestOverview = ({ subject, cursor }: OverviewRequest) =>
    Promise.resolve({ result: { subject: cursor ?? subject } as Overview });
  const onProblem = (text: string) => problems.push(text);
  const host = { request, requestOverview, onView: () => undefined, onOverview: () => undefined, onProblem };
  return { navigator: new Navigator(host, start), requests, problems };
}

test('jumps that pile up are sent as the last one, and no single step is lost', async () => {
  const { navigator, requests } = navigatorWith();
  for (const index of [1, 2, 3]) navigator.move({ to: 'step', index }, 'panel');
  navigator.move({ to: 'next' }, 'panel');
  navigator.move({ to: 'next' }, 'panel');
  await setImmediate();
  assert.deepEqual(
    requests.map(({ move }) => (move.to === 'step' ? move.index : move.to)),
    [1, 3, 'next', 'next'],
  );
});

test('the overview follows the cursor with no trace, and the steps catch up when it is left', async () => {
  const { navigator, requests } = navigatorWith();
  const cursor = { path: '/m/main.go', line: 9 };
  navigator.showOverview();
  navigator.leaveOverview();
  navigator.showOverview();
  navigator.move({ to: 'cursor', cursor }, 'editor');
  await setImmediate();
  assert.deepEqual(navigator.standpoint, { ...start, overview: cursor });
  navigator.leaveOverview();
  await setImmediate();
  assert.equal(navigator.standpoint.overview, undefined);
  assert.deepEqual(
    requests.map(({ move }) => move),
    [{ to: 'same' }, { to: 'cursor', cursor }],
  );
});

test('choices build on each other, and doing one again undoes it', async () => {
  const { navigator, requests } = navigatorWith();
  navigator.set('p', 'nil');
  navigator.set('q', 'p');
  await setImmediate();
  navigator.flip('a');
  navigator.set('p', '');
  await setImmediate();
  assert.deepEqual(requests[2].move, { to: 'step', index: 4 });
  assert.deepEqual(choicesAt(navigator.standpoint), { flipped: ['a'], values: [['q', 'p']] });
  navigator.flip('a');
  await setImmediate();
  assert.deepEqual(choicesAt(navigator.standpoint).flipped, []);
});

test('a request that fails is reported and leaves the standpoint as it was', async () => {
  const { navigator, problems } = navigatorWith('broken');
  navigator.open({ path: '/m/other.go', line: 1 });
  await setImmediate();
  assert.deepEqual(problems, ['broken']);
  assert.deepEqual(navigator.standpoint, start);
});

test('malformed messages, and state of another version, are refused', () => {
  assert.ok(v.is(savedStateSchema, { version: 1, standpoint: start }));
  assert.ok(!v.is(savedStateSchema, { version: 2, standpoint: start }));
  assert.ok(v.is(toExtensionSchema, { type: 'unfold', cell: 'c1' }));
  assert.ok(!v.is(toExtensionSchema, { type: 'unfold', cell: 'c1"] --> x' }));
  assert.ok(!v.is(toExtensionSchema, { type: 'move', move: { to: 'step', index: -1 } }));
});

test('a flip fixes the start that was picked, and a value leaves the caller for an example', async () => {
  const { navigator } = navigatorWith();
  navigator.standpoint = { ...start, start: 'TestA' };
  navigator.flip('a');
  await setImmediate();
  assert.deepEqual(choicesAt(navigator.standpoint), { flipped: ['a'], values: [], from: 'TestA' });
  navigator.set('p', 'nil');
  await setImmediate();
  assert.deepEqual(choicesAt(navigator.standpoint), {
    flipped: [],
    values: [['p', 'nil']],
    from: 'example input',
  });
  navigator.startFrom('TestB');
  await setImmediate();
  assert.deepEqual(choicesAt(navigator.standpoint), { flipped: [], values: [], from: 'TestB' });
});
