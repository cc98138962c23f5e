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
  return findGo({ fs, goos: 'linux', goarch: 'amd64', home: '/home', cwd: '/work/app', variables }, settings);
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
  const machine = {
    fs,
    goos: 'linux',
    goarch: 'amd64',
    home: '/home',
    cwd: '/',
    variables: { PATH: '/usr/bin' },
  };
  assert.equal(findGo(machine, {}).goroot, '/path');
});

test('uses the release that GOTOOLCHAIN names, once it is downloaded', () => {
  const root = '/home/go/pkg/mod/golang.org/toolchain@v0.0.1-go1.27.3.linux-amd64';
  const variables = { GOTOOLCHAIN: 'go1.27.3+auto', PATH: '/path/bin' };
  assert.equal(find(variables, { [`${root}/src/runtime/a.go`]: '' }).goroot, root);
  assert.equal(find(variables).goroot, '/path');
});

const at = (...roots: string[]) => Object.fromEntries(roots.map((root) => [`${root}/src/runtime/a.go`, '']));
const goExtension = { goroot: '', alternateTools: { go: '' }, toolsEnvVars: {}, buildTags: '' };

test('a place that holds no Go is named, with what is used instead', () => {
  assert.deepEqual(find({ GOROOT: '/variable' }, {}, { goroot: '/typo' }).problems, [
    'The setting pointee.goroot names /typo, which is no Go installation: it has no src/runtime. The Go in /variable is used instead.',
  ]);
  assert.match(find({ GOROOT: '/gone' }).problems!.join(), /^GOROOT names \/gone/);
  assert.deepEqual(find({ GOROOT: '/variable' }).problems, []);
});

test("the Go extension's settings come after Pointee's own, and before the environment", () => {
  const variables = { GOROOT: '/variable', GOOS: 'linux', GOFLAGS: '-tags=env', PATH: '/home/go/bin' };
  const files = { ...at('/home/sdk/go1.25.1'), '/home/go/bin/go1.25.1': '', '/wrapper.sh': '' };
  const under = (given: object, own: GoSettings = {}) =>
    find(variables, files, { ...own, goExtension: { ...goExtension, ...given } });
  assert.equal(under({ goroot: '/saved' }).goroot, '/saved');
  assert.equal(under({ goroot: '/saved' }, { goroot: '/setting' }).goroot, '/setting');
  assert.equal(under({ alternateTools: { go: '/path/bin/go' } }).goroot, '/path');
  assert.equal(under({ alternateTools: { go: 'go1.25.1' } }).goroot, '/home/sdk/go1.25.1');
  const wrapped = under({ alternateTools: { go: '/wrapper.sh' } });
  assert.deepEqual([wrapped.goroot, wrapped.problems], ['/variable', []]);
  assert.match(under({ alternateTools: { go: '/gone/go' } }).problems!.join(), /does not exist/);

  const target = { toolsEnvVars: { GOOS: 'js', GOARCH: 'wasm' }, buildTags: 'a b' };
  assert.deepEqual(under(target).target, { goos: 'js', goarch: 'wasm', tags: ['a', 'b'] });
  assert.deepEqual(under(target, { goos: 'wasip1', tags: ['c'] }).target, {
    goos: 'wasip1',
    goarch: 'wasm',
    tags: ['c'],
  });
});

for (const root of [
  '/usr/local/go',
  '/opt/homebrew/opt/go/libexec',
  '/opt/homebrew/opt/go@1.25/libexec',
  '/snap/go/current',
  '/usr/lib/go-1.24',
  '/home/.gvm/gos/go1.25',
]) {
  test(`finds ${root} when PATH lacks Go`, () => assert.equal(find({}, at(root)).goroot, root));
}

test("finds the Go behind Snap's command, and not the one beside snap itself", () => {
  const files = { '/snap/bin/go': '', ...at('/snap/go/current', '/usr/lib/go', '/usr/local/go') };
  assert.equal(find({ PATH: '/snap/bin' }, files).goroot, '/snap/go/current');
});

for (const [shim, folder, choice, text] of [
  ['.asdf/shims', '.asdf/installs/golang/#/go', '/work/.tool-versions', 'nodejs 1.2\ngolang 1.24.9\n'],
  [
    '.local/share/mise/shims',
    '.local/share/mise/installs/go/#',
    '/work/app/mise.toml',
    '[tools]\ngo = "1.24"\n',
  ],
  ['.goenv/shims', '.goenv/versions/#', '/home/.goenv/version', '1.24.9\n'],
]) {
  test(`behind ~/${shim}, takes the chosen version or else the newest`, () => {
    const rootOf = (version: string) => `/home/${folder.replace('#', version)}`;
    const files = {
      [`/home/${shim}/go`]: '',
      ...at('/usr/local/go', ...['1.24.9', '1.26rc1', '1.26.0'].map(rootOf)),
    };
    const variables = { PATH: `/home/${shim}:/path/bin` };
    assert.equal(find(variables, { ...files, [choice]: text }).goroot, rootOf('1.24.9'));
    assert.equal(find(variables, files).goroot, rootOf('1.26.0'));
  });
}

test("go.env gives the defaults, below the user's file and the environment", () => {
  const defaults = { '/path/go.env': '# A comment.\nGOTOOLCHAIN=local\n' };
  const toolchain = (variables: object, files: object) =>
    find({ PATH: '/path/bin', ...variables }, { ...defaults, ...files }).environment!.GOTOOLCHAIN;
  const saved = { '/home/.config/go/env': 'GOTOOLCHAIN=auto\n' };
  assert.deepEqual(
    [toolchain({}, {}), toolchain({}, saved), toolchain({ GOTOOLCHAIN: 'path' }, saved)],
    ['local', 'auto', 'path'],
  );
});

test('reads GOFLAGS with its quotes', () => {
  const tagsOf = (GOFLAGS: string) => find({ GOFLAGS }).target.tags;
  assert.deepEqual(tagsOf(`-v '-tags=a b' "-ldflags=-s -tags=no"`), ['a', 'b']);
  assert.deepEqual(tagsOf('-tags=a --tags=b,,c'), ['b', 'c']);
  assert.deepEqual(tagsOf('-tags=a -tags='), []);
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
    { fs, goos: 'windows', goarch: 'amd64', home: 'C:/Users/me', cwd: 'C:/', variables },
    {},
  );
  assert.deepEqual([goroot, moduleCache], ['C:/Go', 'D:/work/pkg/mod']);
});

test('finds Go in Program Files', () => {
  const fs = new MemoryFileSystem(at('D:/Apps/Go'));
  const machine = { fs, goos: 'windows', goarch: 'amd64', home: 'C:/Users/me', cwd: 'C:/' };
  assert.equal(findGo({ ...machine, variables: { ProgramFiles: 'D:\\Apps' } }, {}).goroot, 'D:/Apps/Go');
});
