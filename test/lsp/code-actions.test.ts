import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver/node';
import { startServer, vsCode } from '../support/lsp-client';
import { lostWrite, lostWriteFixed, lostWriteWithCaller, setterOnValue } from '../support/samples';

const capabilities = {
  workspace: { workspaceEdit: { documentChanges: true } },
  textDocument: {
    codeAction: { dataSupport: true, disabledSupport: true, resolveSupport: { properties: ['edit'] } },
  },
};
const fromLightBulb = { triggerKind: 2 };

test('the preferred fix comes first, and the ignore comment last', async (t) => {
  const client = await startServer(t, { 'main.go': lostWrite });
  await client.open('main.go');
  const actions = await client.actionsAt('main.go', '= 1', { only: ['quickfix'] });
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
  assert.deepEqual(await client.actionsAt('main.go', 'func main', { only: ['quickfix'] }), []);
});

test('a fix that changes something else too is on offer, says so, and is not preferred', async (t) => {
  const text =
    'package main\n\ntype Req struct{ n, seen int }\n\nfunc show(r Req) {\n\tr.n++\n\tprintln(r.n)\n\tr.seen = 1\n}\n';
  const client = await startServer(t, { 'main.go': text });
  await client.open('main.go');
  const [fix] = await client.actionsAt('main.go', 'seen = 1', { only: ['quickfix'] });
  assert.equal(
    fix.title,
    'Pass `r` as a pointer (changes behaviour: the write to `r.n` reaches the original too)',
  );
  assert.equal(fix.isPreferred, false);
  assert.match(client.textAfter(fix.edit!, 'main.go'), /show\(r \*Req\)/);
});

test('a fix edits the callers in files that are not open', async (t) => {
  const client = await startServer(t, lostWriteWithCaller, { capabilities });
  await client.open('reset.go');
  const [action] = await client.actionsAt('reset.go', 'config.Port');
  const { edit } = await client.resolve(action);
  assert.match(client.textAfter(edit!, 'main.go'), /reset\(&config\)/);
  assert.deepEqual(
    new Set(edit!.documentChanges!.map((change) => change.textDocument.version)),
    new Set([1, null]),
  );
});

test('a fix that searches the module gives way, can be cancelled, and follows an edit that comes meanwhile', async (t) => {
  const caller = 'package p\n\nimport "m/lib"\n\nfunc F(t lib.T) lib.T {\n\tlib.Set(t)\n\treturn t\n}\n';
  const client = await startServer(
    t,
    {
      'go.mod': 'module m\n\ngo 1.25\n',
      'lib/lib.go': 'package lib\n\ntype T struct{ n int }\n\nfunc Set(t T) {\n\tt.n = 1\n}\n',
      ...Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`p${n}/p.go`, caller])),
    },
    { capabilities: { workspace: capabilities.workspace } },
  );
  await client.open('p0/p.go');
  await client.open('lib/lib.go');
  const position = client.positionOf('lib/lib.go', 'n = 1');
  const params = {
    textDocument: { uri: client.uri('lib/lib.go') },
    range: { start: position, end: position },
    context: { diagnostics: [], only: ['quickfix'], ...fromLightBulb },
  };
  const cancellation = new CancellationTokenSource();
  let cancelled, answered;
  await client.together(async () => {
    cancelled = client.connection.sendRequest('textDocument/codeAction', params, cancellation.token);
    answered = client.connection.sendRequest('textDocument/codeAction', params);
    cancellation.cancel();
    await client.replace('p0/p.go', '\treturn', '\tlib.Set(t)\n\treturn');
  });
  await assert.rejects(cancelled, { code: LSPErrorCodes.RequestCancelled });
  const [{ edit }] = await answered;
  assert.equal(edit.documentChanges.length, 151);
  assert.match(client.textAfter(edit, 'p0/p.go'), /\tlib\.Set\(&t\)\n\tlib\.Set\(&t\)\n\treturn/);
});

test('a fix that cannot be made is disabled with the reason, for a client that can show that', async (t) => {
  const files = { ...lostWriteWithCaller, 'value.go': 'package main\n\nvar hook func(Config) = reset\n' };
  for (const options of [{ capabilities }, {}]) {
    const client = await startServer(t, files, options);
    await client.open('reset.go');
    const actions = await client.actionsAt('reset.go', 'config.Port', { only: ['quickfix'] });
    const reasons = actions.flatMap(({ disabled }) => disabled?.reason ?? []);
    assert.match(reasons.join(), 'capabilities' in options ? /reset.*value/ : /^$/);
  }
});

test('fix all works its edit out when asked, and leaves the server as it was', async (t) => {
  const loop = /\tfor [^}]*}\n/;
  const client = await startServer(t, { 'main.go': lostWrite.replace(loop, '$&$&') }, { capabilities });
  await client.open('main.go');
  assert.equal((await client.diagnostics('main.go')).length, 2);

  const [onSave] = await client.actionsAt('main.go', 'package', { only: ['source.fixAll'] });
  const inMenu = (await client.actionsAt('main.go', '= 1')).find(({ title }) => title === onSave.title)!;
  for (const action of [onSave, inMenu]) {
    assert.equal(action.edit, undefined);
    const { edit } = await client.resolve(action);
    assert.equal(client.textAfter(edit!, 'main.go'), lostWriteFixed.replace(loop, '$&$&'));
  }
  assert.equal((await client.actionsAt('main.go', '= 1'))[0].diagnostics![0].code, 'lost-range-write');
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
  const [action] = await client.actionsAt('main.go', 'c Counter)', fromLightBulb);
  assert.deepEqual([action.kind, action.edit], ['refactor.rewrite', undefined]);
  assert.match(client.textAfter((await client.resolve(action)).edit!, 'main.go'), /func \(c \*Counter\) Get/);

  await client.replace('main.go', 'type Counter', '\ntype Counter');
  await assert.rejects(client.resolve(action), /has changed/);
});

test('a refactoring that would not compile says why', async (t) => {
  const text = `${counter}\nvar _ interface{ Get() int } = Counter{}\n`;
  const client = await startServer(t, { 'main.go': text }, { capabilities });
  await client.open('main.go');
  const [asked] = await client.actionsAt('main.go', 'c Counter)', { only: ['refactor'] });
  const [offered] = await client.actionsAt('main.go', 'c Counter)', fromLightBulb);
  await assert.rejects(client.resolve(offered), { message: asked.disabled!.reason });
});

test('where an editor hides disabled fixes, an action gives the reason and what to do by hand', async (t) => {
  for (const options of [{ capabilities: vsCode }, {}]) {
    const client = await startServer(t, { 'main.go': setterOnValue }, options);
    await client.open('main.go');
    const actions = await client.actionsAt('main.go', 's.side', { only: ['quickfix'] });
    const { title, command } = actions.find(({ disabled }) => !disabled)!;
    assert.equal(
      title,
      'Cannot give `Scale` a pointer receiver: `Sq` would no longer satisfy `Shape`, as it must at main.go:10',
    );
    await client.connection.sendRequest('workspace/executeCommand', command);
    assert.match(
      (await client.next('window/showMessage')).message,
      /main\.go:10\. Use `&Sq\{2\}` at main\.go:10/,
    );
  }
});

test('VS Code is told why an action that it chose cannot be done', async (t) => {
  const client = await startServer(t, { 'main.go': setterOnValue }, { capabilities: vsCode });
  await client.open('main.go');
  const [action] = await client.actionsAt('main.go', 's Sq', { ...fromLightBulb, only: ['refactor'] });
  await assert.rejects(client.resolve(action));
  assert.match((await client.next('window/showMessage')).message, /Cannot give `Scale`.*satisfy `Shape`/);
});

test('Fix All says what it left, and why', async (t) => {
  const text = `${setterOnValue}\nfunc f(all []Sq) {\n\tfor _, sq := range all {\n\t\tsq.side = 1\n\t}\n}\n`;
  const client = await startServer(t, { 'main.go': text }, { capabilities: vsCode });
  await client.open('main.go');
  const [action] = await client.actionsAt('main.go', 'package', { only: ['source.fixAll'], triggerKind: 1 });
  assert.match(client.textAfter((await client.resolve(action)).edit!, 'main.go'), /all\[i\]\.side = 1/);
  assert.match(
    (await client.next('window/showMessage')).message,
    /Fix All left a warning in main\.go\. Line 7: Cannot give `Scale` a pointer receiver: `Sq` would/,
  );
});

test('a rule is turned off in the project file if there is one, and else in the settings', async (t) => {
  const files = { 'a/main.go': lostWrite, 'a/.pointee.json': '{}', 'b/main.go': lostWrite };
  const client = await startServer(t, files, { capabilities: vsCode });
  const turnOffIn = async (name: string) => {
    await client.open(name);
    return (await client.actionsAt(name, '= 1', { only: ['quickfix'] })).at(-1)!.command!;
  };
  const [inProject, inSettings] = [await turnOffIn('a/main.go'), await turnOffIn('b/main.go')];
  assert.equal(inProject.title, 'Turn off lost-range-write in this project');
  assert.ok(client.isUriOf('a/.pointee.json', inProject.arguments![1]));
  assert.deepEqual(inSettings.arguments, ['lost-range-write']);
});
