// Hovers and annotations as a client and the command line get them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { CodeLens, Hover, InlayHint, MarkupContent, Range } from 'vscode-languageserver/node';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { startServer, type LspClient } from '../support/lsp-client';

const files = {
  'main.go': `package main

type Item struct {
	Price int
	Tags  []string
}

func discount(cart []Item) {
	for i, item := range cart {
		item.Price = i
	}
}

func external()
`,
};

const markdown = { textDocument: { hover: { contentFormat: ['markdown' as const] } } };
const ownClient = { ...markdown, experimental: { pointee: true } };
const wholeFile = { range: { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } } };

async function hoverOnItem(client: LspClient): Promise<MarkupContent> {
  const hover: Hover = await client.requestAt('textDocument/hover', 'main.go', 'item :=');
  return hover.contents as MarkupContent;
}

test("Pointee's own client gets links, a picture, lenses, hints and aliases", async (t) => {
  const client = await startServer(t, files, { capabilities: ownClient, settings: { compareWith: 'C++' } });
  await client.open('main.go');
  await client.diagnostics('main.go');
  const { value } = await hoverOnItem(client);
  assert.match(value, /data:image\/svg\+xml[^]*Coming from C\+\+/);
  const commands = [...value.matchAll(/command:([\w.]+)\?([^)]+)/g)].map(([, name, args]) => [
    name,
    ...JSON.parse(decodeURIComponent(args)),
  ]);
  const uri = client.uri('main.go');
  assert.deepEqual(commands, [
    ['pointee.showMemory', uri, 9],
    ['pointee.openLesson', '07-range'],
    ['pointee.explainRule', 'lost-range-write'],
    ['pointee.showFixes', uri, { start: { line: 9, character: 2 }, end: { line: 9, character: 12 } }],
  ]);

  const lenses: CodeLens[] = await client.requestAt('textDocument/codeLens', 'main.go', 'func');
  assert.deepEqual(
    lenses.map(({ command }) => command!.arguments),
    [[uri, 8]],
  );
  const hints: InlayHint[] = await client.requestAt('textDocument/inlayHint', 'main.go', 'func', wholeFile);
  assert.deepEqual(hints, [{ position: { line: 8, character: 12 }, label: 'copy 32 B', paddingLeft: true }]);
  const aliases: Range[] = await client.requestAt('pointee/aliases', 'main.go', 'cart {');
  assert.deepEqual(
    aliases.map(({ start }) => start.line),
    [7, 8],
  );
});

test('settings turn the picture, the lenses and a kind of hint off', async (t) => {
  const settings = { hoverPictures: false, codeLens: false, inlayHints: { copy: false } };
  const client = await startServer(t, files, { capabilities: ownClient, settings });
  await client.open('main.go');
  const { value } = await hoverOnItem(client);
  assert.match(value, /is a copy of/);
  assert.doesNotMatch(value, /data:/);
  assert.deepEqual(await client.requestAt('textDocument/codeLens', 'main.go', 'func'), []);
  assert.deepEqual(await client.requestAt('textDocument/inlayHint', 'main.go', 'func', wholeFile), []);
});

test('another client gets no links, images or lenses, and its hover follows an edit', async (t) => {
  const client = await startServer(t, files, { capabilities: markdown });
  await client.open('main.go');
  const { kind, value } = await hoverOnItem(client);
  assert.equal(kind, 'markdown');
  assert.match(value, /line 10 does not reach `cart`/);
  assert.doesNotMatch(value, /\]\(|data:/);
  assert.deepEqual(await client.requestAt('textDocument/codeLens', 'main.go', 'func'), []);

  await client.replace('main.go', 'item.Price = i', 'item.Tags[i] = ""');
  assert.match((await hoverOnItem(client)).value, /line 10 reaches `cart`/);
});

test('a client without Markdown gets plain text', async (t) => {
  const client = await startServer(t, files, { capabilities: {} });
  await client.open('main.go');
  const { kind, value } = await hoverOnItem(client);
  assert.equal(kind, 'plaintext');
  assert.match(value, /^`item` is a copy/);
});

test('`pointee explain` prints the hover at a position, and names a position that does not exist', () => {
  const folder = makeFolder({ 'go.mod': goMod, ...files });
  const explain = (...args: string[]) => runCli(folder, ['explain', ...args]);
  assert.match(explain('main.go:9:9').stdout, /^`item` is a copy of `cart\[i\]` · struct, 32 B · stack\n/);
  assert.deepEqual(JSON.parse(explain('main.go:1:1', '--format', 'json').stdout), {
    file: 'main.go',
    line: 1,
    column: 1,
    markdown: null,
    claims: [],
  });
  const { status, stderr } = explain('main.go:9:99');
  assert.deepEqual([status, stderr], [2, 'pointee: line 9 of main.go has no column 99\n']);
});

test('as JSON it has the claims, each marked must or may', () => {
  const folder = makeFolder({ 'go.mod': goMod, ...files });
  const { claims } = JSON.parse(runCli(folder, ['explain', 'main.go:9:9', '--format', 'json']).stdout);
  assert.deepEqual(claims.slice(1, 3), [
    {
      kind: 'copyOf',
      certainty: 'must',
      subject: 'item',
      typeKind: 'struct',
      original: { kind: 'place', text: 'cart[i]' },
      isCurrent: true,
    },
    {
      kind: 'writes',
      certainty: 'must',
      at: { file: 'main.go', lines: [10] },
      place: 'item.Price',
      effect: 'miss',
      target: { kind: 'place', text: 'cart' },
    },
  ]);
});

test('given a line, it prints each hover on it that has something to say', () => {
  const folder = makeFolder({ 'go.mod': goMod, ...files });
  const explain = (...args: string[]) => runCli(folder, ['explain', ...args]);
  const { hovers } = JSON.parse(explain('main.go:9', '--format', 'json').stdout);
  assert.deepEqual(
    hovers.map(({ column, text }) => `${column} ${text}`),
    ['9 item', '17 range', '23 cart'],
  );
  assert.match(explain('main.go:9').stdout, /^main\.go:9:9: item\n {2}`item` is a copy of `cart\[i\]`/);
  assert.equal(explain('main.go:2').stderr, 'pointee: main.go:2: nothing to explain here\n');
  assert.equal(explain('main.go:99').status, 2);
});

test('the list of variables says where a string gets new bytes', () => {
  const source =
    'package main\n\nfunc f(all []string) (n int) {\n\ts := ""\n\tfor _, w := range all {\n\t\ts += w\n\t}\n\treturn len(s)\n}\n';
  const { stdout } = runCli(makeFolder({ 'go.mod': goMod, 'main.go': source }), ['explain', 'main.go']);
  assert.match(
    stdout,
    /: s string \(string, 16 B, stack, new bytes on the heap\)\n.*: w string \(string, 16 B, stack\)/,
  );
});

test("the marks on copies obey ignore comments, rule levels and the project file's limit", async (t) => {
  const text = `package main

type Big struct{ n [20]int }

func lose(all []Big) {
	for _, big := range all { // large
		big.n[0] = 1 // lost
	}
}

func pass(big *Big) {
	other := *big // large
	println(other.n[0])
}
`;
  const variants = {
    plain: [text, '{}'],
    limit: [text, '{"largeCopyBytes": 100}'],
    off: [text, '{"largeCopyBytes": 100, "rules": {"large-copy": "off", "lost-range-write": "off"}}'],
    ignored: [
      text
        .replace('// lost', '//pointee:ignore lost-range-write why')
        .replaceAll('// large', '//pointee:ignore large-copy why'),
      '{"largeCopyBytes": 100}',
    ],
  };
  const projects = Object.entries(variants).flatMap(([name, [source, project]]) => [
    [`${name}/main.go`, source],
    [`${name}/.pointee.json`, project],
  ]);
  const client = await startServer(t, Object.fromEntries(projects));
  const linesMarkedIn = async (name: string) => {
    await client.open(`${name}/main.go`);
    const hints: InlayHint[] = await client.requestAt(
      'textDocument/inlayHint',
      `${name}/main.go`,
      'package',
      wholeFile,
    );
    return [...new Set(hints.map(({ position }) => position.line + 1))];
  };
  assert.deepEqual(await linesMarkedIn('plain'), [6]);
  assert.deepEqual(await linesMarkedIn('limit'), [6, 12]);
  assert.deepEqual(await linesMarkedIn('off'), []);
  assert.deepEqual(await linesMarkedIn('ignored'), []);
});
