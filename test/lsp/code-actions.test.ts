import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { CodeAction } from 'vscode-languageserver/node';
import { startServer, type LspClient } from '../support/lsp-client';
import { lostWrite, lostWriteFixed, lostWriteWithCaller } from '../support/samples';

const capabilities = {
  workspace: { workspaceEdit: { documentChanges: true } },
  textDocument: {
    codeAction: { dataSupport: true, disabledSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};
const fromLightBulb = { triggerKind: 2 };

function actionsAt(
  client: LspClient,
  name: string,
  text: string,
  context: object = {},
): Promise<CodeAction[]> {
  return client.requestAt('textDocument/codeAction', name, text, {
    context: { diagnostics: [], ...context },
  });
}

function resolve(client: LspClient, action: CodeAction): Promise<CodeAction> {
  return client.connection.sendRequest('codeAction/resolve', action);
}

test('the preferred fix comes first, and the ignore comment last', async (t) => {
  const client = await startServer(t, { 'main.go': lostWrite });
  await client.open('main.go');
  const actions = await actionsAt(client, 'main.go', '= 1', { only: ['quickfix'] });
  assert.equal(actions[0].isPreferred, true);
  assert.equal(client.textAfter(actions[0].edit!, 'main.go'), lostWriteFixed);
  assert.match(
    client.textAfter(actions.at(-1)!.edit!, 'main.go'),
    /ignore lost-range-write .*\n\t\titem\.Price/,
  );
  assert.ok(
    actions.every(({ command }) => !command),
    'a plain client has none of our commands',
  );
  assert.deepEqual(await actionsAt(client, 'main.go', 'func main', { only: ['quickfix'] }), []);
});

test('a fix edits the callers in files that are not open', async (t) => {
  const client = await startServer(t, lostWriteWithCaller, { capabilities });
  await client.open('reset.go');
  const [{ edit }] = await actionsAt(client, 'reset.go', 'config.Port');
  assert.match(client.textAfter(edit!, 'main.go'), /reset\(&config\)/);
  assert.deepEqual(
    new Set(edit!.documentChanges!.map((change) => change.textDocument.version)),
    new Set([1, null]),
  );
});

test('a fix that cannot be made is disabled with the reason, for a client that can show that', async (t) => {
  const files = { ...lostWriteWithCaller, 'value.go': 'package main\n\nvar hook func(Config) = reset\n' };
  for (const options of [{ capabilities }, {}]) {
    const client = await startServer(t, files, options);
    await client.open('reset.go');
    const actions = await actionsAt(client, 'reset.go', 'config.Port', { only: ['quickfix'] });
    const reasons = actions.flatMap(({ disabled }) => disabled?.reason ?? []);
    assert.match(reasons.join(), 'capabilities' in options ? /reset.*value/ : /^$/);
  }
});

test('fix all works its edit out when asked, and leaves the server as it was', async (t) => {
  const loop = /\tfor [^}]*}\n/;
  const client = await startServer(t, { 'main.go': lostWrite.replace(loop, '$&$&') }, { capabilities });
  await client.open('main.go');
  assert.equal((await client.diagnostics('main.go')).length, 2);

  const [onSave] = await actionsAt(client, 'main.go', 'package', { only: ['source.fixAll'] });
  const inMenu = (await actionsAt(client, 'main.go', '= 1')).find(({ title }) => title === onSave.title)!;
  for (const action of [onSave, inMenu]) {
    assert.equal(action.edit, undefined);
    const { edit } = await resolve(client, action);
    assert.equal(client.textAfter(edit!, 'main.go'), lostWriteFixed.replace(loop, '$&$&'));
  }
  assert.equal((await actionsAt(client, 'main.go', '= 1'))[0].diagnostics![0].code, 'lost-range-write');
});

const counter = `package main

type Counter struct{ n int }

func (c Counter) Get() int { return c.n }

func main() { println(Counter{}.Get()) }
`;

test('the light bulb gets refactorings without their edits, until one is chosen', async (t) => {
  const text = counter.replace('println(Counter{}.Get())', 'var c Counter; println(c.Get())');
  const client = await startServer(t, { 'main.go': text }, { capabilities });
  await client.open('main.go');
  const [action] = await actionsAt(client, 'main.go', 'c Counter)', fromLightBulb);
  assert.deepEqual([action.kind, action.edit], ['refactor.rewrite', undefined]);
  assert.match(
    client.textAfter((await resolve(client, action)).edit!, 'main.go'),
    /func \(c \*Counter\) Get/,
  );

  await client.replace('main.go', 'type Counter', '\ntype Counter');
  await assert.rejects(resolve(client, action), /has changed/);
});

test('a refactoring that would not compile says why', async (t) => {
  const text = `${counter}\nvar byName map[string]Counter\nvar first = byName["a"].Get()\n`;
  const client = await startServer(t, { 'main.go': text }, { capabilities });
  await client.open('main.go');
  const [asked] = await actionsAt(client, 'main.go', 'c Counter)', { only: ['refactor'] });
  const [offered] = await actionsAt(client, 'main.go', 'c Counter)', fromLightBulb);
  await assert.rejects(resolve(client, offered), { message: asked.disabled!.reason });
});
