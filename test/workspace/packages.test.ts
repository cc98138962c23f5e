import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isGenerated } from '../../server/src/workspace/generated';
import { fixture, linuxTarget } from '../support/fixture';
import { namesOf, smallGoroot } from './support';

test('an external test package imports the package together with its own tests', async () => {
  const { pkg, fileNamed } = await fixture(`//- a.go
package m
//- export_test.go
package m
//- x_test.go
package m_test`);
  assert.deepEqual([namesOf(pkg.files), namesOf(pkg.testFiles())], [['a.go'], ['export_test.go']]);
  assert.equal(fileNamed('export_test.go').pkg, pkg);
  const external = fileNamed('x_test.go').pkg;
  assert.deepEqual([external.importPath, namesOf(external.files)], ['m_test', ['x_test.go']]);
  assert.equal(external.resolveImport('m'), pkg);
});

test('an import reads only what it needs, and tests only once the package is opened', async () => {
  const { pkg, fs, fileNamed } = await fixture(
    `package main${smallGoroot}//- /go/src/fmt/scan.go\npackage fmt\n//- /go/src/fmt/x_plan9.go\npackage fmt`,
    { goroot: '/go' },
  );
  const reads = () => fs.reads.filter((path) => path.includes('/fmt/')).length;
  const fmt = pkg.resolveImport('fmt')!;
  assert.equal(reads(), 1);
  assert.deepEqual([namesOf(fmt.files), fmt.testFiles(), reads()], [['print.go', 'scan.go'], [], 2]);
  assert.deepEqual(namesOf(fileNamed('/go/src/fmt/print.go').pkg.testFiles()), ['print_test.go']);
});

const included = {
  'a_linux.go': true,
  'a_linux_amd64.go': true,
  'windows.go': true,
  'a_windows_other.go': true,
  'a_windows.go': false,
  'a_windows_amd64.go': false,
  'a_arm64.pb.go': false,
  '_a.go': false,
  '//go:build unix && !windows && (amd64 || arm)': true,
  '//go:build gc && go1.24 && goexperiment.shiny && amd64.v1 && mine': true,
  '//go:build go1.25 || amd64.v2 || cgo || goexperiment.dull': false,
  '//go:build linux &&': false,
  '/* licence */\n//go:build windows': false,
  '/*\n//go:build windows\n*/': true,
  '// +build windows linux,amd64\n': true,
  '// +build linux\n// +build arm\n': false,
  '// +build windows': true,
  '//go:build linux\n// +build windows\n': true,
};

for (const [rule, expected] of Object.entries(included)) {
  test(`${JSON.stringify(rule)} is ${expected ? 'built' : 'left out'} on linux/amd64`, async () => {
    const file = rule.endsWith('.go') ? `//- ${rule}\npackage main` : `//- a.go\n${rule}\npackage main`;
    const options = { goroot: '/go', target: { ...linuxTarget, tags: ['mine'] } };
    const { pkg } = await fixture(`package main\n${file}${smallGoroot}`, options);
    assert.equal(pkg.files.length, expected ? 2 : 1);
  });
}

test('an excluded file is analysed for a target that includes it', async () => {
  const { pkg, file, fileNamed } = await fixture(`//- a.go
package m
//- os_linux.go
package m
func open() {}
func onlyLinux() {}
//- os_windows.go
package m
func open() { t.handle = 1 }
//- wasm.go
//go:build js && wasm
package m
//- slow_test.go
//go:build integration
package m
//- c.go
package m
import "C"
//- gen.go
//go:build ignore
package main`);
  const windows = fileNamed('os_windows.go').pkg;
  assert.deepEqual([windows.target.goos, namesOf(windows.files)], ['windows', ['a.go', 'os_windows.go']]);
  assert.equal(windows.files[0], file);
  assert.deepEqual(fileNamed('wasm.go').pkg.target, { goos: 'js', goarch: 'wasm', tags: [] });
  assert.deepEqual(fileNamed('slow_test.go').pkg.target.tags, ['integration']);
  assert.deepEqual(namesOf(fileNamed('c.go').pkg.files), ['a.go', 'c.go', 'os_linux.go']);
  assert.deepEqual(namesOf(fileNamed('gen.go').pkg.files), ['gen.go']);
  assert.deepEqual([pkg.hasVariantOf('open'), pkg.hasVariantOf('onlyLinux')], [true, false]);
  assert.deepEqual([pkg.unseenCodeMentions('handle'), pkg.unseenCodeMentions('hand')], [true, false]);
});

test('a changed target takes effect', async () => {
  const { workspace } = await fixture('package main\n//- a_windows.go\npackage main');
  workspace.configure({ target: { ...linuxTarget, goos: 'windows' } });
  assert.equal(workspace.file('/m/main.go').pkg.files.length, 2);
});

test('each of several programs in a folder is a package, with the helpers that fit', async () => {
  const { fileNamed } = await fixture(`//- one.go
package main
func main() {}
//- two.go
package main
func main() {}
func help() {}
//- util.go
package main
func help() {}`);
  const filesWith = (name: string) => namesOf(fileNamed(name).pkg.files);
  assert.deepEqual([filesWith('util.go'), filesWith('two.go')], [['one.go', 'util.go'], ['two.go']]);
});

test('loose files share a package unless their names clash', async () => {
  const { fileNamed, workspace } = await fixture(
    '//- /x/a.go\npackage p\nvar a int\n//- /x/b.go\npackage p\nvar b int',
  );
  assert.deepEqual(namesOf(fileNamed('/x/a.go').pkg.files), ['a.go', 'b.go']);
  workspace.setBuffer('/x/b.go', 'package p\nvar a string');
  assert.deepEqual(namesOf(fileNamed('/x/a.go').pkg.files), ['a.go']);
});

test('a file with no package clause yet belongs with its neighbours', async () => {
  const { pkg, fileNamed } = await fixture('package lib\n//- new.go\npack');
  assert.equal(fileNamed('new.go').pkg, pkg);
});

test('dependents are the tests and the importers, direct or not, in any open folder', async () => {
  const { pkg } = await fixture(
    `//- a/a.go
package a
import "m/b"
//- a/a_test.go
package a_test
import "m/a"
//- b/b.go
package b
import "m/a"
//- c/c_test.go
package c
import "m/b"
//- unrelated/u.go
package u
//- /other/go.mod
module other
replace m => ../m
//- /other/o.go
package other
import "m/a"`,
    { roots: ['/m', '/other'] },
  );
  assert.deepEqual(
    pkg
      .dependents()
      .map(({ importPath }) => importPath)
      .sort(),
    ['m/a', 'm/a_test', 'm/b', 'm/c', 'other'],
  );
});

test('expands files, folders and ./...', async () => {
  const names =
    'a.go a_test.go a_windows.go sub/b.go vendor/v/v.go testdata/t.go _old/o.go .git/g.go docs/x.md';
  const { workspace } = await fixture(
    names
      .split(' ')
      .map((name) => `//- ${name}\npackage p\n`)
      .join(''),
  );
  const expand = (...patterns: string[]) =>
    workspace.expand(patterns, '/m').map((path) => path.slice('/m/'.length));
  assert.deepEqual(expand('./...'), ['a.go', 'a_test.go', 'sub/b.go']);
  assert.deepEqual(expand('.', 'a.go', '/m/a_windows.go'), ['a.go', 'a_test.go', 'a_windows.go']);
  assert.deepEqual(expand('testdata', './vendor/...'), ['testdata/t.go', 'vendor/v/v.go']);
  assert.deepEqual(expand('docs/...', 'sub'), ['sub/b.go']);
  assert.throws(() => expand('docs/...'), /InputError: docs\/... has no Go files/);
  assert.throws(() => expand('nope'), /InputError: cannot read \/m\/nope: no such file/);
  assert.throws(() => expand('docs'), /InputError: docs has no Go files/);
  assert.throws(() => expand('docs/x.md'), /InputError: docs\/x.md is not a Go file/);
});

test('a generated file says so before its package clause', async () => {
  const marker = '// Code generated by hand. DO NOT EDIT.\r\n';
  const { file, fileNamed } = await fixture(
    `// Licence\n\n${marker}package main\n//- b.go\npackage main\n${marker}`,
  );
  assert.deepEqual([isGenerated(file), isGenerated(fileNamed('b.go').file)], [true, false]);
});
