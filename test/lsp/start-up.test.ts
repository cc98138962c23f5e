import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { test } from 'node:test';
import { ErrorCodes } from 'vscode-languageserver/node';
import { startServer, vsCode } from '../support/lsp-client';
import { lostWrite } from '../support/samples';

const electronStandIn = join(__dirname, '../../test/support/electron-stand-in.cjs');

test("it starts on Electron, with the arguments that VS Code's client adds", async (t) => {
  const client = await startServer(
    t,
    { 'main.go': lostWrite },
    {
      capabilities: vsCode,
      nodeFlags: ['--require', electronStandIn],
      flags: ['--stdio', `--clientProcessId=${process.pid}`],
      env: { ELECTRON_RUN_AS_NODE: '1' },
    },
  );
  assert.match((await client.next('window/logMessage')).message, /^Running on Electron/);
  await client.open('main.go');
  assert.equal((await client.diagnostics('main.go')).length, 1);
});

test('it exits when the process that --clientProcessId names has ended', async (t) => {
  const editor = spawn(process.execPath, ['--version']);
  await once(editor, 'exit');
  const client = await startServer(t, {}, { flags: ['--clientProcessId', String(editor.pid)] });
  assert.deepEqual(await once(client.server, 'exit'), [1, null]);
});

test('after shutdown it refuses requests and drops notifications', async (t) => {
  const client = await startServer(t, { 'main.go': lostWrite });
  await client.connection.sendRequest('shutdown');
  await client.open('main.go');
  await assert.rejects(client.requestAt('textDocument/hover', 'main.go', 'item'), {
    code: ErrorCodes.InvalidRequest,
  });
  await assert.rejects(client.connection.sendRequest('shutdown'), { code: ErrorCodes.InvalidRequest });
  const exit = once(client.server, 'exit');
  await client.connection.sendNotification('exit');
  assert.deepEqual([await exit, client.inbox], [[0, null], []]);
});

test('a wrong pointee.goroot is shown, and stays in the status', async (t) => {
  const client = await startServer(
    t,
    { 'main.go': lostWrite },
    { capabilities: vsCode, settings: { goroot: '/typo' } },
  );
  await client.open('main.go');
  const fault = /pointee\.goroot names \/typo, which is no Go installation/;
  assert.match((await client.next('window/showMessage')).message, fault);
  assert.match((await client.next('pointee/status')).missing.join(), fault);
});
