import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compareVersions } from '../../server/src/workspace/version';
import { fixture } from '../support/fixture';
import { smallGoroot } from './support';

const main = '//- main.go\npackage main\n';
const withCache = { moduleCache: '/cache' };

test('resolves a package of the module, but not of a nested one', async () => {
  const { pkg, fileNamed } = await fixture(`${main}
//- a/b/b.go
package other
//- nested/go.mod
module m/nested
//- nested/n.go
package nested`);
  const imported = pkg.resolveImport('m/a/b')!;
  assert.deepEqual([imported.name, imported.importPath, imported.origin], ['other', 'm/a/b', 'workspace']);
  assert.equal(imported, fileNamed('a/b/b.go').pkg);
  for (const path of ['m/nested', 'm/a', 'm/a/../a/b', 'm/a/b/', '', 'C', 'unsafe']) {
    assert.equal(pkg.resolveImport(path), undefined, path);
  }
  assert.equal(fileNamed('nested/n.go').pkg.importPath, 'm/nested');
});

test('finds the required version in the module cache, with capitals escaped', async () => {
  const { pkg, fileNamed } = await fixture(
    `${main}
//- go.mod
module "m" // a comment
go 1.22
require (
	x.com/Big v1.2.0-RC1 // indirect
	x.com/Big/sub v0.1.0
)
//- /cache/x.com/!big@v1.2.0-!r!c1/p/p.go
package p
//- /cache/x.com/!big/sub@v0.1.0/go.mod
module x.com/Big/sub
go 1.19
//- /cache/x.com/!big/sub@v0.1.0/sub.go
package sub`,
    withCache,
  );
  const sub = pkg.resolveImport('x.com/Big/sub')!;
  assert.deepEqual([sub.origin, sub.goVersionOf(sub.files[0]!)], ['dependency', 19]);
  assert.equal(sub.resolveImport('x.com/Big/p'), pkg.resolveImport('x.com/Big/p'));
  const opened = fileNamed('/cache/x.com/!big@v1.2.0-!r!c1/p/p.go').pkg;
  assert.deepEqual([opened.importPath, opened.origin], ['x.com/Big/p', 'dependency']);
  assert.equal(opened.files[0], pkg.resolveImport('x.com/Big/p')!.files[0]);
});

test('follows replacements by a folder and by a module, the one for the exact version first', async () => {
  const { pkg } = await fixture(
    `${main}
//- go.mod
module m
go 1.22
require x.com/a v1.0.0
require x.com/b v1.0.0
replace x.com/a => "../my a"
replace (
	x.com/b => x.com/wrong v1.0.0
	x.com/b v1.0.0 => x.com/fork v2.0.0+incompatible
)
//- /my a/go.mod
module x.com/a
//- /my a/a.go
package a
//- /cache/x.com/fork@v2.0.0+incompatible/b.go
package b`,
    withCache,
  );
  assert.deepEqual(
    [pkg.resolveImport('x.com/a')?.directory, pkg.resolveImport('x.com/a')?.origin],
    ['/my a', 'workspace'],
  );
  assert.equal(pkg.resolveImport('x.com/b')?.importPath, 'x.com/b');
});

test('before Go 1.17, takes the highest version that any dependency requires', async () => {
  const { pkg } = await fixture(
    `${main}
//- go.mod
module m
go 1.16
require x.com/a v1.0.0
require x.com/b v1.9.0
//- /cache/cache/download/x.com/a/@v/v1.0.0.mod
module x.com/a
require x.com/b v1.10.0
require x.com/a v1.0.0
//- /cache/x.com/b@v1.9.0/b.go
package b
//- /cache/x.com/b@v1.10.0/b.go
package b`,
    withCache,
  );
  assert.equal(pkg.resolveImport('x.com/b')?.directory, '/cache/x.com/b@v1.10.0');
});

test('orders versions', () => {
  const ordered = [
    'v0.0.0-20200101-abc',
    'v0.0.0-20210101-abc',
    'v1.0.0-2',
    'v1.0.0-10',
    'v1.0.0-rc',
    'v1.0.0-rc.1',
    'v1.0.0',
    'v1.10.0',
  ];
  assert.deepEqual(ordered.toReversed().sort(compareVersions), ordered);
});

const work = `${main}
//- /go.work
go 1.22
use (
	./m
	./lib
)
replace x.com/c => ./mine
//- go.mod
module m
go 1.22
require x.com/c v1.0.0
replace x.com/c => ../theirs
//- /lib/go.mod
module x.com/lib
//- /lib/lib.go
package lib
//- /mine/go.mod
module x.com/c
//- /mine/c.go
package c
//- /unused/go.mod
module unused
//- /unused/u.go
package u`;

test('go.work joins its modules, and its replacements win', async () => {
  const { pkg, fileNamed } = await fixture(work);
  assert.equal(pkg.resolveImport('x.com/lib'), fileNamed('/lib/lib.go').pkg);
  assert.equal(pkg.resolveImport('x.com/c')?.directory, '/mine');
  assert.equal(fileNamed('/unused/u.go').pkg.resolveImport('x.com/lib'), undefined);
});

test('GOWORK=off ignores go.work', async () => {
  const { pkg } = await fixture(work, { environment: { GOWORK: 'off' } });
  assert.equal(pkg.resolveImport('x.com/lib'), undefined);
});

for (const [manifest, version] of [
  ['', 26],
  ['//- vendor/modules.txt\n# x.com/a v1.0.0\n## explicit; go 1.18\nx.com/a/p\n', 18],
] as const) {
  test(`uses vendor ${manifest ? 'with' : 'without'} modules.txt`, async () => {
    const { pkg, fileNamed } = await fixture(`${main}${manifest}//- vendor/x.com/a/p/p.go\npackage p`);
    const opened = fileNamed('vendor/x.com/a/p/p.go');
    assert.equal(pkg.resolveImport('x.com/a/p'), opened.pkg);
    const { importPath, origin, goVersionOf } = opened.pkg;
    assert.deepEqual([importPath, origin, goVersionOf(opened.file)], ['x.com/a/p', 'dependency', version]);
  });
}

test('GOROOT/src and GOROOT/src/cmd are modules, each with its own vendor folder', async () => {
  const { pkg, fileNamed } = await fixture(
    `${main}${smallGoroot}
//- /go/src/vendor/golang.org/x/a/a.go
package a
//- /go/src/cmd/go.mod
module cmd
//- /go/src/cmd/tool/main.go
package main
//- /go/src/cmd/vendor/golang.org/x/a/a.go
package a`,
    { goroot: '/go' },
  );
  const fmt = fileNamed('/go/src/fmt/print.go').pkg;
  const tool = fileNamed('/go/src/cmd/tool/main.go').pkg;
  assert.ok(pkg.resolveImport('fmt') === fmt && tool.resolveImport('fmt') === fmt);
  assert.deepEqual(
    [fmt.importPath, fmt.origin, tool.importPath, tool.origin],
    ['fmt', 'standard', 'cmd/tool', 'standard'],
  );
  assert.equal(fmt.resolveImport('golang.org/x/a')?.importPath, 'vendor/golang.org/x/a');
  assert.equal(tool.resolveImport('golang.org/x/a')?.importPath, 'cmd/vendor/golang.org/x/a');
  assert.equal(pkg.resolveImport('golang.org/x/a'), undefined);
});

const releases = ['1.24.9', '1.26rc1', '1.26.0', '1.26.2', '1.26.10', '1.27rc1', '1.27rc2'];
const rootOf = (release: string) => `/cache/golang.org/toolchain@v0.0.1-go${release}.linux-amd64`;

for (const [lines, GOTOOLCHAIN, expected] of [
  ['go 1.26', 'auto', '1.26.0'],
  ['go 1.26.2', 'auto', '1.26.2'],
  ['go 1.26.5', 'auto', '1.26.10'],
  ['go 1.27rc1', 'auto', '1.27rc1'],
  ['go 1.24\ntoolchain go1.26rc1', 'local+auto', '1.26rc1'],
  ['go 1.24.9', 'auto', '1.24.9'],
  ['go 1.24.5', 'auto', undefined],
  ['go 1.24rc1', 'auto', undefined],
  ['go 1.26\ntoolchain default', 'auto', undefined],
  ['go 1.26', 'local', undefined],
  ['go 1.26', 'go1.24.3', undefined],
  ['go 1.26', undefined, undefined],
]) {
  test(`Go 1.24.3 with GOTOOLCHAIN=${GOTOOLCHAIN} hands ${JSON.stringify(lines)} to ${expected ?? 'itself'}`, async () => {
    const downloaded = releases.map((release) => smallGoroot.replaceAll('- /go/', `- ${rootOf(release)}/`));
    const files = `${main}//- go.mod\nmodule m\n${lines}${smallGoroot}${downloaded.join('')}`;
    const { pkg } = await fixture(files, { goroot: '/go', ...withCache, environment: { GOTOOLCHAIN } });
    assert.equal(pkg.resolveImport('fmt')?.directory, `${expected ? rootOf(expected) : '/go'}/src/fmt`);
  });
}

const workspaceFile = '//- go.work\ngo 1.22\nuse .\n';

for (const [situation, goLine, more, GOFLAGS, isUsed] of [
  ['from Go 1.14', 'go 1.14', '', '', true],
  ['before Go 1.14', 'go 1.13', '', '', false],
  ['with no go line', '', '', '', false],
  ['before Go 1.14 with -mod=vendor', 'go 1.13', '', '-mod=vendor', true],
  ['with -mod=mod', 'go 1.22', '', '"-mod=mod"', false],
  ["under a go.work, if it is the module's", 'go 1.22', workspaceFile, '', false],
  [
    "under a go.work, if it is the workspace's",
    'go 1.22',
    `${workspaceFile}//- vendor/modules.txt\n## workspace\n`,
    '',
    true,
  ],
  [
    "without a go.work, if it is a workspace's",
    'go 1.22',
    '//- vendor/modules.txt\n## workspace\n',
    '',
    false,
  ],
] as const) {
  test(`vendor is ${isUsed ? '' : 'not '}used ${situation}`, async () => {
    const copies = '//- vendor/x.com/a/a.go\npackage a\n//- /cache/x.com/a@v1.0.0/a.go\npackage a\n';
    const files = `${main}//- go.mod\nmodule m\n${goLine}\nrequire x.com/a v1.0.0\n${copies}${more}`;
    const { pkg } = await fixture(files, { ...withCache, environment: { GOFLAGS } });
    assert.equal(
      pkg.resolveImport('x.com/a')?.directory,
      isUsed ? '/m/vendor/x.com/a' : '/cache/x.com/a@v1.0.0',
    );
  });
}

test('./... leaves out what go.mod ignores, and takes a package that is named vendor', async () => {
  const folders = ['a', 'a/gen', 'gen/x', 'general', 'docs/k', 'c/docs', 'b/vendor', 'b/vendor/z'];
  const files = folders.map((folder) => `//- ${folder}/p.go\npackage p\n`).join('');
  const { workspace } = await fixture(`//- go.mod\nmodule m\nignore (\n\tgen\n\t./docs\n)\n${files}`);
  assert.deepEqual(
    workspace.expand(['./...', './docs/...', './gen/x'], '/m'),
    ['a', 'b/vendor', 'c/docs', 'general', 'gen/x'].map((folder) => `/m/${folder}/p.go`),
  );
});

test('takes the language version from go.mod, or from the build line', async () => {
  const { fileNamed } = await fixture(`//- go.mod
module m
go 1.21.4
//- plain.go
package m
//- newer.go
//go:build linux && go1.23
package m
//- older.go
//go:build go1.10
package m
//- either.go
//go:build linux || go1.23
package m
//- /unstated/go.mod
module u
//- /unstated/a.go
package u
//- /loose/a.go
package main`);
  const versions = ['plain.go', 'newer.go', 'older.go', 'either.go', '/unstated/a.go', '/loose/a.go']
    .map(fileNamed)
    .map(({ pkg, file }) => pkg.goVersionOf(file));
  assert.deepEqual(versions, [21, 23, 21, 21, 16, 27]);
});

test('says what is missing', async () => {
  const { workspace, pkg } = await fixture(
    `${main}import ("fmt"; "C"; "x.com/a/p"; "x.com/b"; "m/gone"; "m/sub")
//- go.mod
module m
require x.com/a
require x.com/a v1.0.0
//- sub/sub.go
package sub`,
    withCache,
  );
  assert.deepEqual(workspace.missing('/m/main.go'), [
    'Go was not found, so names from the standard library are unknown. Install Go or set GOROOT.',
    '/m/go.mod is malformed on line 2, which is ignored.',
    'x.com/a v1.0.0 is not downloaded, so its names are unknown. Run go mod download.',
    'No required module provides x.com/b, so its names are unknown.',
    'Package m/gone was not found, so its names are unknown.',
  ]);
  assert.equal(pkg.resolveImport('m/sub')?.name, 'sub');
});

test('misses nothing when all is there', async () => {
  const { workspace } = await fixture(`${main}import "fmt"${smallGoroot}`, { goroot: '/go' });
  assert.deepEqual(workspace.missing('/m/main.go'), []);
});
