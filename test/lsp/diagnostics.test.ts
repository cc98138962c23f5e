import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { makeFolder, writeFiles } from '../support/folder';
import { startServer } from '../support/lsp-client';
import { lostWrite, lostWriteFixed } from '../support/samples';

const linesOf = (diagnostics) => diagnostics.map(({ range }) => range.start.line + 1);

test('a warning has its rule, its page and the other half of the story', async (t) => {
  const name = 'café #1/main.go';
  const client = await startServer(t, { [name]: lostWrite.replace('item.Price', '/* 😀 */ item.Price') });
  await client.open(name);
  const [warning, ...others] = await client.diagnostics(name);
  assert.deepEqual(others, []);
  assert.deepEqual([warning.code, warning.source, warning.severity], ['lost-range-write', 'pointee', 2]);
  assert.deepEqual(warning.range.start, { line: 6, character: 11 });
  assert.match(readFileSync(new URL(warning.codeDescription!.href), 'utf8'), /```go/);
  const { location } = warning.relatedInformation![0];
  assert.deepEqual([location.uri, location.range.start.line], [client.uri(name), 5]);
});

test('warnings follow edits, survive half-typed code, and go when the file closes', async (t) => {
  const client = await startServer(t, { 'main.go': lostWriteFixed });
  await client.open('main.go', lostWrite);
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [7]);
  await client.replace('main.go', 'func discount', 'func typing() {\n\tif x := (\n}\n\nfunc discount');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [11]);
  await client.close('main.go');
  const cleared = await client.next(
    'textDocument/publishDiagnostics',
    ({ diagnostics }) => diagnostics.length === 0,
  );
  assert.ok(client.isUriOf('main.go', cleared.uri));
});

test('an edit to one function keeps the warnings of the others, in their new places', async (t) => {
  const text = lostWrite.replace(
    'func discount',
    'func other(cart []Item) {\n\t_ = cart\n}\n\nfunc discount',
  );
  const client = await startServer(t, { 'main.go': text });
  await client.open('main.go');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [11]);
  await client.replace('main.go', '_ = cart', 'for _, c := range cart {\n\t\tc.Price = 2\n\t}');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [7, 13]);
});

test('the edited function is reported before the rest of the file is checked again', async (t) => {
  const text = 'package main\nfunc caller(n int) { set(&n, 1) }\nfunc set(p *int, v int) {\n\t_ = p\n}\n';
  const client = await startServer(t, { 'main.go': text });
  await client.open('main.go');
  assert.deepEqual(await client.diagnostics('main.go'), []);
  await client.replace('main.go', '_ = p', '*p = 1\n\tv++');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [5]);
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [2, 5]);
});

for (const { when, padding, hovers, showsScreen, expected } of [
  { when: 'in a long file', padding: 1000, expected: [13] },
  { when: 'after a hover in a short file', padding: 0, hovers: true, expected: [13] },
  { when: 'after a hover on screen', padding: 1000, hovers: true, showsScreen: true, expected: [13] },
  { when: 'after a hover in a long file', padding: 1000, hovers: true, expected: [7, 13] },
]) {
  test(`an edit ${when} ${expected.length > 1 ? 'waits for' : 'does not wait for'} the first check`, async (t) => {
    const client = await startServer(t, { 'main.go': lostWrite + '// Padding.\n'.repeat(padding) });
    const mistake = 'for _, c := range []Item{{2}} {\n\t\tc.Price = 2\n\t}';
    if (showsScreen) await client.connection.sendNotification('pointee/visible', { parts: [] });
    let hover;
    await client.together(async () => {
      await client.open('main.go');
      if (hovers) hover = client.requestAt('textDocument/hover', 'main.go', 'item :=');
      await client.replace('main.go', 'discount([]Item{{2}})', mistake);
    });
    assert.deepEqual(linesOf(await client.diagnostics('main.go')), expected);
    await Promise.allSettled([hover]);
  });
}

test('the warnings of what is on screen come first', async (t) => {
  const long = `func long(cart []Item) {\n\tfor _, c := range cart {\n\t\tc.Price = 2\n\t}\n${'\tprintln()\n'.repeat(200)}}\n`;
  const client = await startServer(t, { 'main.go': `${lostWrite}${long}${long.replace('long', 'longer')}` });
  const parts = [{ uri: client.uri('main.go'), firstLine: 300, lastLine: 340 }];
  await client.connection.sendNotification('pointee/visible', { parts });
  await client.connection.sendNotification('pointee/visible', { parts: 'all' });
  await client.open('main.go');
  const [first, second, third] = [1, 2, 3].map(() => client.diagnostics('main.go'));
  assert.deepEqual([await first, await second, await third].map(linesOf), [[221], [7, 221], [7, 16, 221]]);
});

test('a hover is answered while the warnings of a long file are still to come', async (t) => {
  const functions = Array.from({ length: 500 }, (_, n) => `func f${n}(p *int) { f${n + 1}(p) }\n`);
  const client = await startServer(t, {
    'main.go': `${lostWrite}${functions.join('')}func f500(p *int) {}\n`,
  });
  let hover;
  await client.together(async () => {
    await client.open('main.go');
    hover = client.requestAt('textDocument/hover', 'main.go', 'item :=');
    // Messages are written in order, so once this one is written the hover is too.
    await client.connection.sendNotification('$/setTrace', { value: 'off' });
  });
  assert.match((await hover).contents.value, /is a copy of/);
  assert.deepEqual(client.inbox, []);
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [7]);
});

test('a library outside the workspace gets no warnings and no fixes', async (t) => {
  const name = 'modcache/example.com/dep@v1.0.0/dep.go';
  const cache = makeFolder({ [name]: lostWrite });
  const client = await startServer(t, {}, { env: { GOMODCACHE: join(cache, 'modcache') } });
  const path = relative(client.folder, join(cache, name));
  await client.open(path);
  assert.deepEqual(await client.diagnostics(path), []);
  assert.deepEqual(
    await client.requestAt('textDocument/codeAction', path, '= 1', { context: { diagnostics: [] } }),
    [],
  );
});

test('an edit in one file rechecks the other open files', async (t) => {
  const client = await startServer(t, {
    'types.go': 'package main\n\ntype Items []struct{ Price int }\n',
    'main.go': lostWrite.replace('cart []Item', 'cart Items'),
  });
  await client.open('main.go');
  await client.open('types.go');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [7]);
  await client.replace('types.go', '[]struct', '[]*struct');
  assert.deepEqual(await client.diagnostics('main.go'), []);
});

test('files that change or go on disk are picked up', async (t) => {
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const text = lostWrite.replace('cart []Item', 'cart Items');
  const client = await startServer(t, { 'main.go': text }, { capabilities });
  const { registrations } = await client.next('client/registerCapability');
  assert.equal(registrations[0].method, 'workspace/didChangeWatchedFiles');
  await client.open('main.go');
  assert.deepEqual(await client.diagnostics('main.go'), []);

  writeFiles(client.folder, { 'types.go': 'package main\n\ntype Items []Item\n' });
  await client.reportChanges('types.go');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [7]);
  rmSync(join(client.folder, 'types.go'));
  await client.reportChanges('types.go');
  assert.deepEqual(await client.diagnostics('main.go'), []);
});

test('a document that was never saved is checked', async (t) => {
  const client = await startServer(t, {});
  await client.open('untitled:Untitled-1', lostWrite);
  assert.deepEqual(linesOf(await client.diagnostics('untitled:Untitled-1')), [7]);
});

test('a client that pulls gets answers and no pushes', async (t) => {
  const capabilities = {
    textDocument: { diagnostic: {} },
    workspace: { diagnostics: { refreshSupport: true } },
  };
  const client = await startServer(t, { 'main.go': lostWrite }, { capabilities });
  const pull = () => client.requestAt('textDocument/diagnostic', 'main.go', 'package');
  assert.ok(client.initializeResult.capabilities.diagnosticProvider);
  await client.open('main.go');
  assert.deepEqual(linesOf((await pull()).items), [7]);
  await client.replace('main.go', 'item.Price = 1', '_ = item');
  assert.deepEqual((await pull()).items, []);
  await client.reportChanges('go.mod');
  await client.next('workspace/diagnostic/refresh');
  assert.ok(client.inbox.every(({ method }) => method !== 'textDocument/publishDiagnostics'));
});

test('settings set the levels, and a faulty one is named while the others hold', async (t) => {
  const settings = { rules: { 'lock-cpy': 'off', 'lost-range-write': 'hint' }, largeCopyBytes: 'many' };
  const client = await startServer(t, { 'main.go': lostWrite }, { settings });
  assert.match((await client.next('window/showMessage')).message, /did you mean "lock-copy"/);
  assert.match((await client.next('window/showMessage')).message, /pointee\.largeCopyBytes/);
  await client.open('main.go');
  assert.equal((await client.diagnostics('main.go'))[0].severity, 4);

  const pointee = { rules: { 'lost-range-write': 'off' } };
  await client.connection.sendNotification('workspace/didChangeConfiguration', { settings: { pointee } });
  assert.deepEqual(await client.diagnostics('main.go'), []);
});

test('a change of the build target takes effect', async (t) => {
  const files = {
    'main.go': lostWrite.replace('cart []Item', 'cart Items'),
    'values.go': '//go:build !pointers\n\npackage main\n\ntype Items []Item\n',
    'pointers.go': '//go:build pointers\n\npackage main\n\ntype Items []*Item\n',
  };
  const client = await startServer(t, files);
  const hover = async () =>
    (await client.requestAt('textDocument/hover', 'main.go', 'item :=')).contents.value;
  await client.open('main.go');
  assert.match(await hover(), /struct/);
  assert.doesNotMatch(await hover(), /pointer/);
  const pointee = { buildTags: ['pointers'] };
  await client.connection.sendNotification('workspace/didChangeConfiguration', { settings: { pointee } });
  assert.match(await hover(), /pointer/);
});

test('a project file is followed as it breaks and is mended', async (t) => {
  const client = await startServer(t, { 'main.go': lostWrite, '.pointee.json': '{"version": 3}' });
  await client.open('main.go');
  assert.match((await client.next('window/showMessage')).message, /\.pointee\.json:1: .*version 1/);
  assert.deepEqual(await client.diagnostics('main.go'), []);
  writeFiles(client.folder, { '.pointee.json': '{"version": 1, "rules": {"lost-range-write": "hint"}}' });
  await client.reportChanges('.pointee.json');
  assert.equal((await client.diagnostics('main.go'))[0].severity, 4);
});

test("the project file's baseline is honoured, and followed as it changes", async (t) => {
  const finding = {
    file: 'main.go',
    in: 'discount',
    rule: 'lost-range-write',
    code: 'item.Price',
    statement: '',
  };
  const client = await startServer(t, {
    'main.go': lostWrite,
    '.pointee.json': '{"baseline": "accepted.json"}',
    'accepted.json': JSON.stringify({ version: 1, findings: [finding] }),
  });
  await client.open('main.go');
  assert.deepEqual(await client.diagnostics('main.go'), []);
  writeFiles(client.folder, { 'accepted.json': '{"version": 1, "findings": []}' });
  await client.reportChanges('accepted.json');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [7]);
});

test('an unknown rule in an ignore comment is an error', async (t) => {
  const client = await startServer(t, { 'main.go': `${lostWriteFixed}//pointee:ignore nil-derf why\n` });
  await client.open('main.go');
  const [{ severity, message }] = await client.diagnostics('main.go');
  assert.deepEqual([severity, message], [1, 'unknown rule "nil-derf"; did you mean "nil-deref"?']);
});

test('the status says what is missing', async (t) => {
  const files = { 'main.go': 'package main\n\nimport "example.com/gone"\n\nvar _ = gone.X\n' };
  const client = await startServer(t, files, { capabilities: { experimental: { pointee: true } } });
  await client.open('main.go');
  assert.match((await client.next('pointee/status')).missing.join(' '), /example\.com\/gone/);
});

test('a fragment in an untitled buffer is checked, and the status follows what cannot be read', async (t) => {
  const name = 'untitled:Untitled-1';
  const client = await startServer(t, {}, { capabilities: { experimental: { pointee: true } } });
  const unread = async () =>
    (await client.next('pointee/status')).missing.filter((sentence) => sentence.startsWith('Line'));
  await client.open(name, 'var p *int\nprintln(*p)\nprintln(1,\n');
  assert.deepEqual(linesOf(await client.diagnostics(name)), [2]);
  assert.deepEqual(await unread(), ['Line 3 could not be read: “println(1,”.']);
  await client.replace(name, '1,', '1)');
  assert.deepEqual(await unread(), []);
});

test('a request that fails is logged, and the server goes on and then exits cleanly', async (t) => {
  const client = await startServer(t, { 'main.go': lostWrite });
  const malformed = { textDocument: { uri: client.uri('main.go') } };
  assert.equal(await client.connection.sendRequest('textDocument/hover', malformed), null);
  assert.match((await client.next('window/logMessage')).message, /^hover: TypeError/);
  await client.open('main.go');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [7]);

  await client.connection.sendRequest('shutdown');
  const exit = once(client.server, 'exit');
  await client.connection.sendNotification('exit');
  assert.deepEqual(await exit, [0, null]);
});

test('an edit to a doc comment rechecks the callers in another package', async (t) => {
  const client = await startServer(t, {
    'go.mod': 'module m\n\ngo 1.26\n',
    'shelf/shelf.go':
      'package shelf\nvar first *int\n// First gives the first price.\nfunc First() *int { return first }\n',
    'main.go': 'package main\nimport "m/shelf"\nfunc sale() { *shelf.First() = 1 }\n',
  });
  await client.open('main.go');
  await client.open('shelf/shelf.go');
  assert.deepEqual(await client.diagnostics('main.go'), []);
  await client.replace('shelf/shelf.go', 'first price.', 'first price. Do not modify it.');
  assert.deepEqual(linesOf(await client.diagnostics('main.go')), [3]);
  await client.replace('shelf/shelf.go', ' Do not modify it.', '');
  assert.deepEqual(await client.diagnostics('main.go'), []);
});
