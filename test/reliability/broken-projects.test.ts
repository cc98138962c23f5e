import assert from 'node:assert/strict';
import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { MessageType } from 'vscode-languageserver/node';
import { MAX_FUNCTION_LINES } from '../../server/src/syntax/declaration';
import { MAX_FILE_BYTES } from '../../server/src/workspace/read';
import { runCli } from '../support/cli';
import { fixture } from '../support/fixture';
import { goMod, makeFolder, type Files } from '../support/folder';
import { startServer } from '../support/lsp-client';
import { needsLinks } from '../support/needs';
import { lostWrite } from '../support/samples';
import { answersOf, serviceOn } from './answers';

/** It uses the broken package, and has a lost write on line 7 that owes nothing to it. */
const user = (broken: string) =>
  `${lostWrite.replace('package main', `package main; import b "m/${broken}"`)}
func use(value b.T) { copied := value; b.F(&copied) }
`;

const sound = 'package b\n\ntype T struct{ N int }\n\nfunc F(t *T) { t.N++ }\n';

const troubles: Record<string, Files> = {
  cycle: {
    'b.go': 'package b\n\nimport c "m/cycle/c"\n\ntype T struct{ c.U }\n\nfunc F(t *T) { c.G(t) }\n',
    'c/c.go': 'package c\n\nimport . "m/cycle"\n\ntype U struct{ T }\n\nfunc G(t *T) { F(t) }\n',
  },
  recursive: { 'b.go': 'package b\n\ntype T struct{ t [2]T }\n\nfunc F(t *T) { *t = t.t[0] }\n' },
  links: { 'b.go': sound },
  encoding: { 'b.go': Buffer.from(`\uFEFF${sound}`, 'utf16le') },
  huge: { 'b.go': sound },
  deep: { 'b.go': `${sound}\nvar _ = ${'('.repeat(MAX_FILE_BYTES / 2)}` },
  long: { 'b.go': `${sound}\nfunc G(n int) {\n${'n++\n'.repeat(MAX_FUNCTION_LINES)}}\n` },
  module: { 'b.go': sound.replace('\n', '; import _ "m/links"\n'), 'go.mod': 'modul m/module\nrequire (\n"' },
};

const files: Files = Object.fromEntries(
  Object.entries(troubles).flatMap(([name, contents]) => [
    [`uses-${name}/main.go`, user(name)],
    ...Object.entries(contents).map(([path, text]) => [`${name}/${path}`, text]),
  ]),
);

/** What cannot be written as the contents of a file. */
function spoil(folder: string): void {
  truncateSync(join(folder, 'huge/b.go'), 64 * MAX_FILE_BYTES);
  if (needsLinks.skip) return;
  symlinkSync('loop.go', join(folder, 'links/loop.go'));
  symlinkSync('nowhere', join(folder, 'links/dangling.go'));
  symlinkSync('..', join(folder, 'links/up'));
}

const smallHeap = { NODE_OPTIONS: '--max-old-space-size=64' };

test('on the command line, in a small heap, each trouble costs only what depends on it', () => {
  const folder = makeFolder({ 'go.mod': goMod, ...files });
  spoil(folder);
  const { status, stdout, stderr } = runCli(folder, ['check', './...'], smallHeap);
  const expected = Object.keys(troubles).map((name) => `uses-${name}/main.go:7:3`);
  assert.deepEqual(stdout.match(/^\S+:\d+:\d+/gm), expected.sort());
  assert.match(stderr, /encoding\/b\.go is encoded as UTF-16/);
  assert.match(stderr, /huge\/b\.go is too large/);
  assert.match(stderr, /deep\/b\.go:7 is nested too deeply/);
  assert.match(stderr, /long\/b\.go:7 starts a function that is too long/);
  assert.match(stderr, /module\/go\.mod is malformed on line 1/);
  assert.doesNotMatch(stderr, /internal error/);
  assert.equal(status, 2);
});

test('and so it does in the server', async (t) => {
  const client = await startServer(t, files, { env: smallHeap });
  spoil(client.folder);
  for (const name of Object.keys(troubles)) {
    const path = `uses-${name}/main.go`;
    await client.open(path);
    assert.deepEqual(
      (await client.diagnostics(path)).map(({ code }) => code),
      ['lost-range-write'],
      name,
    );
    await client.requestAt('textDocument/hover', path, 'copied');
    assert.match(JSON.stringify(await client.requestAt('textDocument/hover', path, 'item.Price')), /copy/);
  }
  const errors = client.inbox.filter(({ params }) => params?.type === MessageType.Error);
  assert.deepEqual(errors, []);
});

const circles: Record<string, string> = {
  'a struct in itself': 'type T struct{ f T; p *int }',
  'an array in itself': 'type T [2]T',
  'an embedded pointer to itself': 'type T struct{ *T; f *T }',
  'a pointer to itself': 'type T *T',
  'a slice of itself': 'type T []T',
  'a map of itself': 'type T map[int]T',
  'a function that gives itself': 'type T func(T) T',
  'names for each other': 'type T U\ntype U T',
  'aliases of each other': 'type T = []U\ntype U = *T',
  'an interface in itself': 'type T interface{ T; f(T) T }',
  'a length from its own size': 'type T [len(T{})]int',
  'a type argument that grows': 'type G[P any] struct{ f G[[]P]; p P }\ntype T = G[int]',
  'a type argument that grows behind a pointer':
    'type G[P any] struct{ f *G[G[P]]; *G[[]P] }\ntype T = G[int]',
  'a type argument that doubles': 'type G[P any] struct{ f, g G[[2]P]; h G[*P] }\ntype T = G[int]',
  'a constraint on itself': 'type G[P G[P]] interface{ G[P] | ~[]P }\ntype T G[T]',
  'a function with ever larger type arguments':
    'type T int\nfunc f[P any](p P) { f([]P{p}) }\nfunc g() { f(1) }',
  'variables made from each other':
    'type T struct{ f *T }\nvar x, y = y, x\nvar z = func() *T { return z }()',
};

const usesOfT = `
func use(a T, p *T, all []T) any {
	b := a
	b.f = a.f
	b[0] = *b
	*p, a = b.f.f, T{}
	for _, each := range all {
		each.f = b(a)
	}
	var fresh T
	_ = fresh
	return a == b
}

func main() {
	use(*new(T), new(T), make([]T, 2))
	for _, item := range []struct{ n int }{{}} {
		item.n = 1
	}
}
`;

for (const [name, declarations] of Object.entries(circles)) {
  test(`${name} passes through every feature`, async () => {
    const { workspace, file } = await fixture(`package main\n\n${declarations}\n${usesOfT}`);
    const answers = answersOf(serviceOn(workspace), file.path, { places: 100 });
    assert.deepEqual(
      answers.declarations.at(-1)!.findings.map(({ rule }) => rule),
      ['lost-range-write'],
    );
  });
}
