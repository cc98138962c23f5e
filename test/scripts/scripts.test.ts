import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { extensionPage } from '../../scripts/lib/extension-page.mjs';
import { findChromium, findVsCode, isRemoteCommand } from '../../scripts/lib/programs.mjs';
import { isSupportedNode, root } from '../../scripts/lib/project.mjs';

const machineWith = (platform: string, env: object, ...programs: string[]) => ({
  platform,
  env,
  home: '/Users/me',
  isExecutable: (path: string) => programs.includes(path),
});

test('VS Code and Chrome are found on macOS and Windows when PATH lacks them', () => {
  const code = '/Users/me/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';
  const chrome = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  const mac = machineWith('darwin', { PATH: '/bin' }, code, chrome);
  assert.deepEqual([findVsCode(mac), findChromium(mac)], [code, chrome]);
  assert.equal(findVsCode(machineWith('darwin', { PATH: '/bin' }, code, '/bin/code')), '/bin/code');

  const programs = [
    'C:\\Local\\Programs\\Microsoft VS Code\\bin\\code.cmd',
    'C:\\Apps\\Google\\Chrome\\Application\\chrome.exe',
  ];
  const windows = machineWith('win32', { LOCALAPPDATA: 'C:\\Local', ProgramFiles: 'C:\\Apps' }, ...programs);
  assert.deepEqual([findVsCode(windows), findChromium(windows)], programs);
  assert.equal(findVsCode(machineWith('linux', {}, code)), undefined);
});

test("a remote terminal's `code` is told from a local one", () => {
  assert.equal(isRemoteCommand('/usr/bin/code', { env: {} }), false);
  assert.equal(isRemoteCommand('/usr/bin/code', { env: { VSCODE_IPC_HOOK_CLI: '/run/x.sock' } }), true);
  assert.equal(isRemoteCommand('/home/me/.vscode-server/bin/remote-cli/code', { env: {} }), true);
});

test('the scripts want the versions of Node that the linter and the test runner do', () => {
  const versions = ['20.18.1', '20.19.0', '21.7.0', '22.12.0', '22.13.0', '23.1.0', '24.0.0', '26.1.0'];
  assert.deepEqual(versions.filter(isSupportedNode), ['20.19.0', '22.13.0', '24.0.0', '26.1.0']);
});

test("the extension's page has only pictures and links that VS Code will show", () => {
  const source = readFileSync(join(root, 'media/extension-page.md'), 'utf8');
  const targetsIn = (markdown: string) => [...markdown.matchAll(/\]\((.+?)\)/g)].map(([, target]) => target);
  assert.ok(targetsIn(source).every((path) => existsSync(join(root, path))));
  assert.deepEqual(targetsIn(extensionPage(source, {})), []);
  assert.deepEqual(
    targetsIn(extensionPage(source, { GITHUB_REPOSITORY: 'o/r', GITHUB_SHA: 'abc' })),
    targetsIn(source).map(
      (path) => `https://github.com/o/r/${path.endsWith('.png') ? 'raw' : 'blob'}/abc/${path}`,
    ),
  );
});
