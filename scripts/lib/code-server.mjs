// code-server is VS Code's workbench and extension host in a browser. This installs it from npm alone.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { findOnPath } from './programs.mjs';
import { cacheFolder, fail, plainEnvironment, run } from './project.mjs';

const version = '4.139.1';
/** code-server needs a newer Node than Pointee does, so it gets its own. */
const nodeVersion = '24.24.0';
const nativeModules = [
  '@vscode/spdlog',
  '@vscode/native-watchdog',
  '@vscode/fs-copyfile',
  '@parcel/watcher',
  'node-pty',
];
const buildTools = ['python3', 'make', 'g++'];

const home = join(cacheFolder, `code-server-${version}`);
const launcher = join(home, 'code-server');

/** The binary that CODE_SERVER names, or the one in the cache if it is there. */
export function findCodeServer() {
  return process.env.CODE_SERVER || (existsSync(launcher) ? launcher : undefined);
}

/** Why code-server cannot be installed here, with advice; undefined if it can. */
export function obstacleToInstalling() {
  const alternative = 'set CODE_SERVER to the path of a code-server that you installed';
  if (process.platform !== 'linux') return `code-server is installed for you on Linux only: ${alternative}.`;
  const missing = buildTools.filter((tool) => !findOnPath(tool));
  if (missing.length === 0) return undefined;
  return `code-server's native modules need ${missing.join(', ')}: install them, or ${alternative}.`;
}

export function findOrInstallCodeServer() {
  const found = findCodeServer();
  if (found) return found;
  const obstacle = obstacleToInstalling();
  if (obstacle) fail(obstacle);

  console.log(`Installing code-server ${version} into ${home} (about 800 MB, once)…`);
  rmSync(home, { recursive: true, force: true });
  unpack(`node-linux-${process.arch}@${nodeVersion}`, join(home, 'node'));
  unpack(`code-server@${version}`, join(home, 'app'));
  installDependencies();
  // Written last, so that an interrupted installation is done again.
  writeLauncher();
  return launcher;
}

function unpack(spec, folder) {
  mkdirSync(folder, { recursive: true });
  const tarball = execFileSync('npm', ['pack', '--silent', spec], { cwd: folder, encoding: 'utf8' }).trim();
  run('tar', ['-xzf', tarball, '--strip-components=1', '--no-same-owner'], { cwd: folder });
  rmSync(join(folder, tarball));
}

function installDependencies() {
  const node = join(home, 'node');
  const vscode = join(home, 'app/lib/vscode');
  const env = {
    ...plainEnvironment,
    PATH: join(node, 'bin') + delimiter + process.env.PATH,
    // Build against the headers that come with that Node, so that node-gyp downloads none.
    npm_config_nodedir: node,
    npm_package_config_node_gyp_nodedir: node,
    JOBS: 'max',
  };
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  for (const cwd of [join(home, 'app'), vscode, join(vscode, 'extensions')]) {
    run('npm', ['install', '--omit=dev', '--ignore-scripts', ...quiet], { cwd, env });
  }
  run('npm', ['rebuild', '--ignore-scripts=false', ...quiet, ...nativeModules], { cwd: vscode, env });
  // This bundled extension goes to the network on its own.
  rmSync(join(vscode, 'extensions/copilot'), { recursive: true, force: true });
}

function writeLauncher() {
  const script = [
    '#!/bin/sh',
    'here=$(dirname "$0")',
    `export EXTENSIONS_GALLERY='{}'`,
    'exec "$here/node/bin/node" "$here/app/out/node/entry.js" --disable-telemetry --disable-update-check "$@"',
  ];
  writeFileSync(launcher, script.join('\n') + '\n', { mode: 0o755 });
}
