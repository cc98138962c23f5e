import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { nodeFileSystem } from '../../server/src/host/node';
import { resolvePath } from '../../server/src/workspace/paths';
import { MAX_FILE_BYTES } from '../../server/src/workspace/read';
import { Workspace } from '../../server/src/workspace/workspace';
import { linuxTarget } from '../support/fixture';
import { type Files, goMod, makeFolder } from '../support/folder';
import { MemoryFileSystem } from '../support/memory-file-system';
import { needsLinks } from '../support/needs';
import { namesOf } from './support';

function inMemory(files: Files): Workspace {
  return new Workspace(new MemoryFileSystem(files), { target: linuxTarget });
}

function onDisk(files: Files): { root: string; workspace: Workspace } {
  const root = makeFolder({ 'go.mod': goMod, ...files });
  return { root, workspace: new Workspace(nodeFileSystem, { target: linuxTarget }) };
}

test('a byte-order mark is set aside and remembered', () => {
  const workspace = inMemory({ '/m/go.mod': '\uFEFFmodule m\r\n', '/m/a.go': '\uFEFFpackage a\r\n' });
  const { file, pkg } = workspace.file('/m/a.go');
  assert.deepEqual([file.text, file.hasByteOrderMark, pkg.importPath], ['package a\r\n', true, 'm']);
});

const refusals: [string, string | Uint8Array, RegExp][] = [
  ['UTF-16', Buffer.from('\uFEFFpackage a', 'utf16le'), /a\.go is encoded as UTF-16/],
  [
    'big-endian UTF-16 with no mark',
    Buffer.from('package a', 'utf16le').swap16(),
    /a\.go is encoded as UTF-16/,
  ],
  ['Latin-1', Buffer.from('package a\n\n// café\n', 'latin1'), /a\.go has invalid UTF-8 on line 3/],
  ['a huge file', new Uint8Array(MAX_FILE_BYTES + 1), /a\.go is too large: the limit is 16 MiB/],
  ['deep nesting', `package a\nvar _ = ${'('.repeat(1e5)}`, /a\.go:2 is nested too deeply: the limit is 600/],
];

for (const [name, contents, message] of refusals) {
  test(`refuses ${name}, and still analyses the file beside it`, () => {
    const workspace = inMemory({ '/m/a.go': contents, '/m/b.go': 'package a' });
    assert.throws(() => workspace.file('/m/a.go'), { name: 'InputError', message });
    assert.match(workspace.missing('/m/a.go').join(), message);
    assert.equal(workspace.file('/m/b.go').pkg.name, 'a');
  });
}

test('an unreadable file costs only itself, until it can be read', () => {
  const fs = new MemoryFileSystem({ '/m/a.go': 'package a', '/m/b.go': 'package a' });
  const readFile = fs.readFile;
  fs.readFile = (path) => (path === '/m/a.go' ? assert.fail('permission denied') : readFile.call(fs, path));
  const workspace = new Workspace(fs, { target: linuxTarget });
  assert.deepEqual(namesOf(workspace.file('/m/b.go').pkg.files), ['b.go']);
  assert.match(workspace.missing('/m/b.go').join(), /left out: cannot read \/m\/a\.go: permission denied/);
  fs.readFile = readFile;
  workspace.diskChanged(['/m/a.go']);
  assert.deepEqual(namesOf(workspace.file('/m/b.go').pkg.files), ['a.go', 'b.go']);
});

test('an import that cannot be used names its cause, without control characters', () => {
  const workspace = inMemory({
    '/m/go.mod': goMod,
    '/m/a.go': 'package a\nimport ("m/b"; "m/\\x1b[2J")',
    '/m/b/b.go': Buffer.from('\uFEFFpackage b', 'utf16le'),
  });
  assert.deepEqual(workspace.missing('/m/a.go').slice(-2), [
    'The names of m/b are unknown: /m/b/b.go is encoded as UTF-16, and Go needs UTF-8.',
    'An import path has a control character, so its names are unknown.',
  ]);
});

test('loops of links end, and name their cause', needsLinks, () => {
  const { root, workspace } = onDisk({ 'a b/é#.go': 'package a' });
  symlinkSync('..', `${root}/a b/up`);
  symlinkSync('self.go', `${root}/self.go`);
  mkdirSync(`${root}/folder.go`);
  assert.deepEqual(workspace.expand(['./...'], root), [`${root}/self.go`, `${root}/a b/é#.go`]);
  assert.throws(() => workspace.file(`${root}/self.go`), /cannot read .*self\.go: too many symbolic links/);
  assert.throws(() => workspace.file(`${root}/folder.go`), /is a folder, not a file/);
  assert.throws(
    () => workspace.file(`${root}/none.go`),
    /cannot read .*none\.go: no such file or directory$/,
  );
});

test('a buffer opened through a link is seen by importers of the real folder', needsLinks, () => {
  const { root, workspace } = onDisk({ 'main.go': 'package main', 'lib/lib.go': 'package lib' });
  const link = `${makeFolder()}/link`;
  symlinkSync(`${root}/lib`, link);
  const texts = () =>
    workspace
      .file(`${root}/main.go`)
      .pkg.resolveImport('m/lib')!
      .files.map(({ text }) => text);
  assert.deepEqual(texts(), ['package lib']);
  workspace.setBuffer(`${link}/lib.go`, 'package lib // edited');
  workspace.setBuffer(`${link}/new.go`, 'package lib // new');
  assert.deepEqual(texts(), ['package lib // edited', 'package lib // new']);
  assert.equal(workspace.file(`${link}/lib.go`).pkg.importPath, 'm/lib');
});

test("a link into the module cache is not the user's code", needsLinks, () => {
  const cache = makeFolder({ 'x.com/a@v1.0.0/a.go': 'package a' });
  const root = makeFolder({ 'go.mod': goMod });
  symlinkSync(`${cache}/x.com/a@v1.0.0`, `${root}/a`);
  const workspace = new Workspace(nodeFileSystem, { target: linuxTarget, moduleCache: cache });
  assert.equal(workspace.file(`${root}/a/a.go`).pkg.origin, 'dependency');
});

test('works with Windows paths', () => {
  const workspace = inMemory({
    'C:/app/go.mod': 'module app\r\nrequire x.com/lib v1.0.0\r\nreplace x.com/lib => ..\\lib\r\n',
    'C:/app/cmd/main.go': 'package main',
    'C:/lib/go.mod': 'module x.com/lib',
    'C:/lib/lib.go': 'package lib',
  });
  assert.deepEqual(workspace.expand(['.\\...'], 'C:\\app'), ['C:/app/cmd/main.go']);
  assert.equal(workspace.file('C:/app/cmd/main.go').pkg.resolveImport('x.com/lib')?.directory, 'C:/lib');
  assert.equal(resolvePath('\\\\server\\share\\a', '..\\..\\b'), '//server/share/b');
  assert.equal(resolvePath('/home', 'a\\b'), '/home/a\\b');
});
