import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { LSPErrorCodes } from 'vscode-languageserver/node';
import { writeFiles } from '../support/folder';
import { startServer } from '../support/lsp-client';
import { lostWrite } from '../support/samples';

const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index));

/** Checking heavy.go reads 24 packages, whose declarations take about 200 MB. */
const padding = times(25_000, (index) => `var v${index} int\n`).join('');
const files = {
  ...Object.fromEntries(
    times(24, String).map((n) => [`p${n}/p.go`, `package p${n}\n\nfunc Set(*int) {}\n${padding}`]),
  ),
  'heavy/heavy.go': [
    'package heavy',
    ...times(24, (n) => `import "m/p${n}"`),
    ...times(24, (n) => `func f${n}(all []struct{ n int }) { for _, t := range all { p${n}.Set(&t.n) } }`),
  ].join('\n'),
  'light/main.go': lostWrite,
  'lib/lib.go': 'package lib\n\ntype T struct{ N int }\n\nfunc All() []*T { return nil }\n',
  'user/user.go':
    'package user\n\nimport "m/lib"\n\nfunc Reset() {\n\tfor _, t := range lib.All() {\n\t\tt.N = 0\n\t}\n}\n',
};

const pull = (client, name: string) =>
  client.connection.sendRequest('textDocument/diagnostic', { textDocument: { uri: client.uri(name) } });

test('at rest the server frees what it has read, and still follows the files that it has checked', async (t) => {
  const nodeFlags = ['--require', resolve('test/support/short-rest.cjs')];
  const client = await startServer(t, files, { nodeFlags, roots: ['user'] });
  await client.connection.sendRequest('workspace/executeCommand', {
    command: 'pointee.server.checkWorkspace',
  });
  await client.open('light/main.go');
  await client.open('heavy/heavy.go');
  await pull(client, 'heavy/heavy.go');
  await client.close('heavy/heavy.go');

  const sizesIn = ({ message }) => /^Freed memory at rest: from (\d+) MB to (\d+) MB/.exec(message);
  const isFreed = (params) => Number(sizesIn(params)?.[2]) < 60;
  const [, before] = sizesIn(await client.next('window/logMessage', isFreed))!;
  assert.ok(Number(before) > 128);

  writeFiles(client.folder, { 'lib/lib.go': files['lib/lib.go'].replace('[]*T', '[]T') });
  await client.reportChanges('lib/lib.go');
  assert.equal((await client.diagnostics('user/user.go'))[0].code, 'lost-range-write');
  assert.equal((await pull(client, 'light/main.go')).items.length, 1);
});

test('work that would exhaust the heap is ended with a reason, and the server goes on', async (t) => {
  const client = await startServer(t, files, { nodeFlags: ['--max-old-space-size=128'] });
  await client.open('heavy/heavy.go');
  const { message } = await client.next('window/showMessage');
  assert.match(message, /^Pointee: Stopped, because the work needed more than \d+ MB of memory\./);

  await assert.rejects(pull(client, 'heavy/heavy.go'), {
    code: LSPErrorCodes.RequestFailed,
    message: /needed more than \d+ MB/,
  });
  await client.open('light/main.go');
  assert.equal((await client.diagnostics('light/main.go')).length, 1);
});
