import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { CancellationTokenSource, LSPErrorCodes, WorkDoneProgress } from 'vscode-languageserver/node';
import { startServer, vsCode } from '../support/lsp-client';

const setters = Array.from({ length: 150 }, (_, index) => `func set${index}(t *T) { t.often = ${index} }\n`);
const files = {
  'main.go': 'package main\n\nvar seldom int\n\ntype T struct{ often int }\n\nfunc main() { seldom++ }\n',
  'set.go': `package main\n\n${setters.join('')}`,
};

test('a long search goes on behind the hover, starts again after an edit, and can be asked for or cancelled', async (t) => {
  const client = await startServer(t, files, { capabilities: vsCode });
  await client.open('main.go');
  const hoverOn = async (name: string): Promise<string> => {
    const hover: { contents: { value: string } } = await client.requestAt(
      'textDocument/hover',
      'main.go',
      name,
    );
    return hover.contents.value;
  };
  const settled = async (name: string): Promise<string> => {
    while ((await hoverOn(name)).includes('still looking')) await sleep(50);
    return hoverOn(name);
  };
  assert.match(await hoverOn('seldom'), /`seldom` is changed in 1 place.*command:pointee\.findChanges/s);
  assert.match(await hoverOn('often'), /still looking for what changes `often`/);
  assert.match(await settled('often'), /`often` is changed in 150 places/);
  await client.replace('main.go', 'seldom++', 'new(T).often++');
  assert.match(await settled('often'), /`often` is changed in 151 places/);

  const percentages: number[] = [];
  client.connection.onProgress(WorkDoneProgress.type, 'token', (report) => {
    if (report.kind === 'report') percentages.push(report.percentage!);
  });
  const { sites } = await client.requestAt('pointee/changes', 'main.go', 'often', { workDoneToken: 'token' });
  assert.deepEqual(sites[0], {
    uri: client.uri('main.go'),
    range: { start: { line: 6, character: 14 }, end: { line: 6, character: 26 } },
    group: 'change',
    how: 'updates it',
    certain: true,
    code: 'func main() { new(T).often++ }',
  });
  assert.equal(percentages.at(-1), 99);
  assert.deepEqual(await client.requestAt('pointee/changes', 'main.go', 'struct'), {
    problem: 'put the cursor on the name of a field or a variable.',
  });

  const cancellation = new CancellationTokenSource();
  const place = {
    textDocument: { uri: client.uri('main.go') },
    position: client.positionOf('main.go', 'often'),
  };
  cancellation.cancel();
  await assert.rejects(client.connection.sendRequest('pointee/changes', place, cancellation.token), {
    code: LSPErrorCodes.RequestCancelled,
  });
});
