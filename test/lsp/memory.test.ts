import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as v from 'valibot';
import { CancellationTokenSource, LSPErrorCodes, WorkDoneProgress } from 'vscode-languageserver/node';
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

test('a long export tells how far it is, and ends when it is cancelled', async (t) => {
  const source =
    'package main\n\nfunc main() {\n\ts := make([]int, 9000)\n\tfor i := range s {\n\t\ts[i] = i\n\t}\n}\n';
  const client = await startServer(t, { 'main.go': source });
  await client.open('main.go');
  const standpoint = standpointAt({ path: pathOf(client.uri('main.go')), line: 4 });
  const cancellation = new CancellationTokenSource();
  client.connection.onProgress(WorkDoneProgress.type, 'export', () => cancellation.cancel());
  const request = { standpoint, format: 'html', workDoneToken: 'export' };
  await assert.rejects(client.connection.sendRequest(memoryMethods.export, request, cancellation.token), {
    code: LSPErrorCodes.RequestCancelled,
  });
});
