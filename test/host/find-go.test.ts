import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findGo, type GoSettings } from '../../server/src/host/find-go';
import { MemoryFileSystem } from '../support/memory-file-system';

const installations = Object.fromEntries(
  ['/setting', '/variable', '/saved', '/path', '/home/sdk', 'C:/Go'].map((root) => [
    `${root}/src/runtime/a.go`,
    '',
  ]),
);

function find(
  variables: Record<string, string>,
  files: Record<string, string> = {},
  settings: GoSettings = {},
) {
  const fs = new MemoryFileSystem({ ...installations, '/path/bin/go': '', ...files });
  return findGo({ fs, goos: 'linux', goarch: 'amd64', home: '/home', variables }, settings);
}

test('looks for Go in the setting, the environment, the env file and PATH, in that order', () => {
  const variables = { GOROOT: '/variable', PATH: '/bin:/path/bin' };
  const saved = { '/home/.config/go/env': 'GOPROXY=off\r\nGOROOT=/saved\r\n' };
  assert.equal(find(variables, saved, { goroot: '/setting' }).goroot, '/setting');
  assert.equal(find(variables, saved, { goroot: '~/sdk' }).goroot, '/home/sdk');
  assert.equal(find(variables, saved, { goroot: '/typo' }).goroot, '/variable');
  assert.equal(find({ ...variables, GOROOT: '' }, saved).goroot, '/saved');
  assert.equal(find({ PATH: variables.PATH, GOENV: 'off' }, saved).goroot, '/path');
  assert.equal(find({ PATH: '/bin:path/bin' }).goroot, undefined);
});

test('follows a link to the go command', () => {
  const fs = new MemoryFileSystem({ ...installations, '/usr/bin/go': '' });
  fs.realPath = () => '/path/bin/go';
  const machine = { fs, goos: 'linux', goarch: 'amd64', home: '/home', variables: { PATH: '/usr/bin' } };
  assert.equal(findGo(machine, {}).goroot, '/path');
});

test('uses the release that GOTOOLCHAIN names, once it is downloaded', () => {
  const root = '/home/go/pkg/mod/golang.org/toolchain@v0.0.1-go1.27.3.linux-amd64';
  const variables = { GOTOOLCHAIN: 'go1.27.3+auto', PATH: '/path/bin' };
  assert.equal(find(variables, { [`${root}/src/runtime/a.go`]: '' }).goroot, root);
  assert.equal(find(variables).goroot, '/path');
});

test('finds the module cache', () => {
  assert.equal(find({}).moduleCache, '/home/go/pkg/mod');
  assert.equal(find({ GOPATH: '/first:/second' }).moduleCache, '/first/pkg/mod');
  assert.equal(find({ GOPATH: '/first', GOMODCACHE: '/cache' }).moduleCache, '/cache');
});

test('settings win over the environment for the target', () => {
  const variables = { GOOS: 'darwin', GOARCH: 'arm64', GOFLAGS: '-v -tags=a,b' };
  assert.deepEqual(find(variables).target, { goos: 'darwin', goarch: 'arm64', tags: ['a', 'b'] });
  const settings = { goos: 'windows', goarch: '', tags: ['c'] };
  assert.deepEqual(find(variables, {}, settings).target, { goos: 'windows', goarch: 'arm64', tags: ['c'] });
});

test('cgo is on for a native build with a C compiler', () => {
  const cgo = (variables: Record<string, string>) =>
    find(variables, { '/bin/gcc': '' }).environment!.CGO_ENABLED;
  const cases = [{ PATH: '/bin' }, {}, { PATH: '/bin', GOOS: 'windows' }, { PATH: '/bin', CGO_ENABLED: '0' }];
  assert.deepEqual(cases.map(cgo), ['1', '0', '0', '0']);
});

test('reads the variables of Windows', () => {
  const fs = new MemoryFileSystem({
    ...installations,
    'C:/Go/bin/go.exe': '',
    'C:/Data/go/env': 'GOPATH=D:\\work;E:\\',
  });
  const variables = { Path: 'C:\\Windows;C:\\Go\\bin', APPDATA: 'C:\\Data' };
  const { goroot, moduleCache } = findGo(
    { fs, goos: 'windows', goarch: 'amd64', home: 'C:/Users/me', variables },
    {},
  );
  assert.deepEqual([goroot, moduleCache], ['C:/Go', 'D:/work/pkg/mod']);
});
