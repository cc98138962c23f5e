import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as v from 'valibot';
import { standpointAt } from '../../client/src/panel/navigator';
import { memoryMethods, viewSchema } from '../../server/src/protocol/memory';
import { pathOf } from '../../server/src/protocol/uris';
import { startServer } from '../support/lsp-client';
import { restockProgram } from '../support/restock';

test('the server answers with one step, a problem or a refusal, and goes on', async (t) => {
  const client = await startServer(t, { 'main.go': restockProgram, '.pointee.json': '{ not JSON' });
  await client.open('main.go');
  const standpoint = standpointAt({ path: pathOf(client.uri('main.go')), line: 11 });
  const ask = (move: object) =>
    client.connection.sendRequest<Record<string, unknown>>(memoryMethods.view, { standpoint, move });

  await assert.rejects(ask({ to: 'step', index: -1 }), /index/);
  const view = v.parse(viewSchema, (await ask({ to: 'last' })).result);
  assert.equal(view.standpoint.step, view.stepCount - 1);

  await client.connection.sendNotification(memoryMethods.release);
  const exported = await client.connection.sendRequest(memoryMethods.export, {
    standpoint,
    format: 'mermaid',
  });
  assert.match((exported as { result: string }).result, /^flowchart LR/);
  const page = await client.connection.sendRequest(memoryMethods.export, { standpoint, format: 'html' });
  assert.match((page as { result: string }).result, /<title>Memory of restock</);

  await client.replace('main.go', '*first = 0', '*first = = 0');
  assert.deepEqual(await ask({ to: 'same' }), { problem: 'restock has a syntax error.' });
});
