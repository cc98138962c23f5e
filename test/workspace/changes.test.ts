import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { attempt, InputError } from '../../server/src/workspace/errors';
import type { SourcePackage } from '../../server/src/workspace/package';
import { isWithin } from '../../server/src/workspace/paths';
import { Workspace } from '../../server/src/workspace/workspace';
import { fixture, linuxTarget } from '../support/fixture';
import { MemoryFileSystem } from '../support/memory-file-system';
import { propertyRuns } from '../support/property';
import { namesOf } from './support';

const chain = `package main
import ("m/a"; "m/other")
//- a/a.go
package a
import "m/b"
//- b/b.go
package b
func F() {}
//- other/o.go
package other`;

test('an edit to a body or a declaration keeps every package, and a new file replaces its own and their importers', async () => {
  const { workspace, fileNamed } = await fixture(chain);
  const current = () => {
    const { pkg } = fileNamed('main.go');
    const a = pkg.resolveImport('m/a')!;
    const b = a.resolveImport('m/b')!;
    assert.equal(b.files[0]!.declarations.length, 1);
    return [pkg, a, b, pkg.resolveImport('m/other')];
  };
  const before = current();
  const kept = () => current().map((pkg, index) => pkg === before[index]);
  workspace.setBuffer('/m/b/b.go', 'package b\n// F does more.\nfunc F() { println() }');
  assert.deepEqual(kept(), [true, true, true, true]);
  workspace.setBuffer('/m/b/b.go', 'package b\nfunc F(int) {}');
  assert.deepEqual(kept(), [true, true, true, true]);
  workspace.setBuffer('/m/b/c.go', 'package b');
  assert.deepEqual(kept(), [false, false, false, true]);
});

test('a buffer wins over the disk until it is closed', async () => {
  const { workspace, fs, fileNamed } = await fixture('package main');
  workspace.setBuffer('/m/main.go', 'package main // buffer');
  workspace.setBuffer('/m/new.go', 'package main');
  fs.files.set('/m/main.go', 'package main // disk');
  workspace.diskChanged(['/m/main.go']);
  const state = () => [fileNamed('main.go').file.text, namesOf(fileNamed('main.go').pkg.files)];
  assert.deepEqual(state(), ['package main // buffer', ['main.go', 'new.go']]);
  workspace.closeBuffer('/m/main.go');
  workspace.closeBuffer('/m/new.go');
  assert.deepEqual(state(), ['package main // disk', ['main.go']]);
});

test('a module that is downloaded later is found when go.sum changes', async () => {
  const goMod = '//- go.mod\nmodule m\ngo 1.22\nrequire x.com/a v1.0.0';
  const { workspace, fs, pkg, fileNamed } = await fixture(`package main\n${goMod}`, {
    moduleCache: '/cache',
  });
  assert.equal(pkg.resolveImport('x.com/a'), undefined);
  fs.files.set('/cache/x.com/a@v1.0.0/a.go', 'package a');
  workspace.diskChanged(['/m/go.sum']);
  assert.equal(fileNamed('main.go').pkg.resolveImport('x.com/a')?.name, 'a');
});

test('deleting files of which nothing was read changes nothing, and reads nothing', async () => {
  const junk = Array.from({ length: 50 }, (_, n) => `//- out/d${n % 5}/f${n}.go\npackage junk\n`).join('');
  const { workspace, fs, pkg, fileNamed } = await fixture(`${chain}\n${junk}//- out/go.mod\nmodule junk`);
  const deleted = [...fs.files.keys()].filter((path) => isWithin('/m/out', path));
  for (const path of deleted) fs.files.delete(path);
  fs.reads.length = 0;
  assert.deepEqual(workspace.diskChanged([...deleted, '/m/out'])?.directories, new Set());
  assert.deepEqual(fs.reads, []);
  assert.equal(fileNamed('main.go').pkg, pkg);
});

const goPaths = 'a.go b.go a_test.go p/a.go p/b_windows.go p/q/a.go vendor/x.com/v/a.go'
  .split(' ')
  .map((name) => `/m/${name}`);
const importPaths = ['m', 'm/p', 'm/p/q', 'n/p', 'x.com/v'];

const goText = fc
  .tuple(
    fc.constantFrom('', '', '//go:build windows\n', '//go:build ignore\n', '//go:build go1.23\n'),
    fc.constantFrom('package main', 'package p', 'package p', 'package p_test', ''),
    fc.constantFrom(...importPaths).map((path) => `\nimport "${path}"\n`),
    fc.constantFrom('func main() {}', 'func main() { f() }', 'var v int', 'func f() {', ''),
  )
  .map((parts) => parts.join(''));

const content = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(fc.constantFrom(...goPaths), goText) },
  {
    weight: 1,
    arbitrary: fc.tuple(
      fc.constantFrom('/m/go.mod', '/m/p/go.mod'),
      fc.constantFrom('module m\ngo 1.22', 'module n', '('),
    ),
  },
);
const step = fc.tuple(
  fc.constantFrom('write', 'write', 'type', 'close', 'delete', 'delete folder', 'switch branch'),
  content,
);

function describePackage(pkg: SourcePackage | undefined): unknown {
  const files = pkg && [...pkg.files, ...(pkg.origin === 'workspace' ? pkg.testFiles() : [])];
  const contents = files?.map((file) => [file.path, file.text, pkg!.goVersionOf(file)]);
  return pkg && [pkg.name, pkg.importPath, pkg.origin, pkg.target, pkg.hasVariantOf('v'), contents];
}

function describeAll(workspace: Workspace): unknown {
  const homes = goPaths.map((path) => {
    const home = attempt(() => workspace.file(path));
    if (home instanceof InputError) return home.message;
    const imported = importPaths.map((importPath) => describePackage(home.pkg.resolveImport(importPath)));
    return [describePackage(home.pkg), imported, workspace.missing(path)];
  });
  return [homes, String(attempt(() => workspace.expand(['./...'], '/m')))];
}

test('after any edits, creations and deletions, reported or not, a workspace equals a fresh one', () => {
  const property = fc.property(
    fc.array(step, { maxLength: 25, size: 'max' }),
    fc.boolean(),
    (steps, isWatched) => {
      const fs = new MemoryFileSystem({ '/m/go.mod': 'module m', '/m/README': '' });
      const buffers = new Map<string, string>();
      const workspace = new Workspace(fs, { target: linuxTarget });
      for (const [action, [path, text]] of steps) {
        if (action === 'type') {
          buffers.set(path, text);
          workspace.setBuffer(path, text);
        } else if (action === 'close') {
          buffers.delete(path);
          workspace.closeBuffer(path);
        } else {
          const changed = { 'delete folder': '/m/p', 'switch branch': '/m' }[action] ?? path;
          for (const file of fs.files.keys()) {
            if (action.startsWith('delete') && isWithin(changed, file)) fs.files.delete(file);
          }
          if (!action.startsWith('delete')) fs.files.set(path, text);
          if (isWatched) workspace.diskChanged([changed]);
          else workspace.verify(() => false);
        }
        const fresh = new Workspace(fs, { target: linuxTarget });
        for (const [open, buffer] of buffers) fresh.setBuffer(open, buffer);
        assert.deepEqual(describeAll(workspace), describeAll(fresh));
      }
    },
  );
  fc.assert(property, propertyRuns(80));
});
