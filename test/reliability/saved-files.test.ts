import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import type { Hover } from 'vscode-languageserver/node';
import { runCli } from '../support/cli';
import { goMod, makeFolder } from '../support/folder';
import { type LspClient, startServer } from '../support/lsp-client';

const MARK = '\uFEFF';

/** The fix adds a line here, and edits a caller in a file that is not open. */
const program = (fixed: boolean) => ({
  'reset.go': `package main

type Item struct{ Price int }

func reset(item ${fixed ? '*' : ''}Item) {
	println("text", item.Price)
	item.Price = 1
}

func restock(items map[string]Item) {
	entry := items["text"]
	entry.Price = 2${fixed ? '\n\titems["text"] = entry' : ''}
}
`,
  'main.go': `package main

func main() {
	var first Item
	reset(${fixed ? '&' : ''}first)
	println(first.Price)
}
`,
});

const spellings: Record<string, (text: string) => string> = {
  plain: (text) => text,
  'a byte-order mark': (text) => MARK + text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'mixed line ends': (text) => text.replaceAll('}\n', '}\r\n'),
  'no final newline': (text) => text.trimEnd(),
  'spaces for tabs': (text) => text.replaceAll('\t', '    '),
  'non-ASCII names': (text) => text.replace(/\bitem\b/g, 'größe𝒳').replaceAll('first', '最初'),
  'emoji before the column': (text) => text.replace(/\t(item\.|reset)/, '\t/* 😀é */ $1'),
};

const folderOf = (spelling: string) => `${spelling} é #1`;

function files(fixed: boolean): Record<string, string> {
  return Object.fromEntries(
    Object.entries(spellings).flatMap(([spelling, spell]) =>
      Object.entries(program(fixed)).map(([name, text]) => [`${folderOf(spelling)}/${name}`, spell(text)]),
    ),
  );
}

const [saved, mended] = [files(false), files(true)];
const withoutMark = (text: string) => text.replace(MARK, '');

/** The targets of the two lost writes, found without Pointee. */
function targetsIn(text: string) {
  return [...text.matchAll(/([^\s.]+)\.Price = /g)].map(({ index, 1: name }) => {
    const linesBefore = text.slice(0, index).split('\n');
    const before = linesBefore.at(-1)!;
    const position = { line: linesBefore.length - 1, character: before.length };
    return { name, position, line: linesBefore.length, column: Buffer.byteLength(before) + 1 };
  });
}

async function fixAllEdit(client: LspClient, path: string) {
  const actions = await client.actionsAt(path, '.Price = ', { only: ['quickfix'] });
  return actions.find(({ title }) => title.startsWith('Fix all'))!.edit!;
}

test('the command line finds the same in every spelling, and counts columns in bytes', () => {
  const folder = makeFolder({ 'go.mod': goMod, ...saved });
  const { stdout, stderr } = runCli(folder, ['check', './...']);
  assert.equal(stderr, '');
  const expected = Object.entries(saved).flatMap(([path, text]) =>
    targetsIn(text).map(({ line, column }) => `${path}:${line}:${column}`),
  );
  assert.deepEqual(stdout.match(/^\S.*?:\d+:\d+/gm)?.sort(), expected.sort());

  for (const spelling of ['non-ASCII names', 'emoji before the column']) {
    const path = `${folderOf(spelling)}/reset.go`;
    const [{ name, line, column }] = targetsIn(saved[path]);
    const hover = runCli(folder, ['explain', `${path}:${line}:${column}`]).stdout;
    assert.match(hover, new RegExp(`${name}.* copy`, 's'));
  }

  runCli(folder, ['check', '--fix', './...']);
  for (const [path, text] of Object.entries(mended)) {
    assert.equal(readFileSync(join(folder, path), 'utf8'), text);
  }
});

test('the server finds, explains and mends the same in every spelling, and counts in UTF-16', async (t) => {
  const client = await startServer(t, saved);
  for (const spelling of Object.keys(spellings)) {
    await t.test(spelling, async () => {
      const [path, callerPath] = ['reset.go', 'main.go'].map((name) => `${folderOf(spelling)}/${name}`);
      // Editors keep the mark out of the document.
      const text = withoutMark(saved[path]);
      const targets = targetsIn(text);
      await client.open(path, text);
      const diagnostics = await client.diagnostics(path);
      assert.deepEqual(
        diagnostics.map(({ range }) => range.start),
        targets.map(({ position }) => position),
      );

      const [{ name, position }] = targets;
      const hover: Hover = await client.requestAt('textDocument/hover', path, `${name}.Price = `);
      const end = { ...position, character: position.character + name.length };
      assert.deepEqual(hover.range, { start: position, end });

      const edit = await fixAllEdit(client, path);
      for (const each of [path, callerPath]) {
        assert.equal(client.textAfter(edit, each), withoutMark(mended[each]));
      }
    });
  }
});

test('an edit to the first line of a closed file does not repeat its mark', async (t) => {
  const caller = `${MARK}package main; func main() { var first Item; reset(first); println(first.Price) }\n`;
  const client = await startServer(t, { ...program(false), 'main.go': caller });
  await client.open('reset.go');
  await client.diagnostics('reset.go');
  assert.match(client.textAfter(await fixAllEdit(client, 'reset.go'), 'main.go'), /^package main\n/);
});
