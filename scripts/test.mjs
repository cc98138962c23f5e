// Usage: test.mjs [STAGE [FILE…]]. With no stage it runs them all, and goes on after a failure.
import { mkdirSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, sep } from 'node:path';
import { bundleTests } from './lib/bundle-tests.mjs';
import { findCodeServer, findOrInstallCodeServer, obstacleToInstalling } from './lib/code-server.mjs';
import { findChromium } from './lib/programs.mjs';
import { fail, installMissingDependencies, isSupportedNode, root, succeeds } from './lib/project.mjs';
import { installWindowsNode, obstacleToWine } from './lib/wine.mjs';

const stages = { lint, types, unit, windows, editor, install };
/** These folders of test/ have a stage of their own. */
const slowFolders = ['windows', 'editor', 'install'];
const testRunner = ['--test', '--test-reporter=spec'];
/** Only on Linux can the tests install Wine's Node and code-server, so only there must CI have them. */
const maySkip = process.env.CI !== 'true' || process.platform !== 'linux';

const [chosen, ...chosenFiles] = process.argv.slice(2);
if (chosen !== undefined && !(chosen in stages)) {
  fail(`There is no stage "${chosen}". Choose from: ${Object.keys(stages).join(', ')}.`);
}
if (!isSupportedNode(process.versions.node)) {
  fail(`The tests need Node 20.19, 22.13, or 24 and later. This is ${process.version}.`);
}
installMissingDependencies();
const failed = [];
for (const name of chosen ? [chosen] : Object.keys(stages)) {
  console.log(`\n== ${name}`);
  if (!(await stages[name]())) failed.push(name);
}
if (failed.length > 0) fail(`\nFailed: ${failed.join(', ')}`);

function lint() {
  const isLinted = node('node_modules/eslint/bin/eslint.js', '--max-warnings=0', '.');
  const isFormatted = node('node_modules/prettier/bin/prettier.cjs', '--check', '--log-level=warn', '.');
  return isLinted && isFormatted;
}

function types() {
  return node('node_modules/typescript/bin/tsc', '--build');
}

async function unit() {
  // Node leaves one core idle, which on a machine of two doubles the time.
  const concurrency = `--test-concurrency=${availableParallelism()}`;
  const isUnit = (folder) => !slowFolders.includes(folder);
  if (!node('scripts/build.mjs', 'cli')) return false;
  // Files that are named run from source, so that a failure gives their own lines.
  if (chosenFiles.length > 0) return node(concurrency, ...testArguments(isUnit));
  const bundles = await bundleTests(testFiles(isUnit)).catch((error) => console.error(error.message));
  return bundles !== undefined && node(concurrency, ...testRunner, ...bundles);
}

function install() {
  return node(...testArguments((folder) => folder === 'install'));
}

function windows() {
  const obstacle = process.platform === 'linux' ? obstacleToWine() : 'They are for Linux.';
  if (obstacle) {
    console.log(`The tests under Wine do not run here. ${obstacle}`);
    return maySkip;
  }
  installWindowsNode();
  return node('scripts/build.mjs', 'cli') && nodeOffline(testArguments((folder) => folder === 'windows'));
}

function editor() {
  const obstacle = obstacleToEditorTests();
  if (obstacle) {
    console.log(`The editor tests cannot run. ${obstacle}`);
    return maySkip;
  }
  const vsix = join(root, 'test-results', 'pointee.vsix');
  mkdirSync(join(root, 'test-results'), { recursive: true });
  if (!node('scripts/package.mjs', vsix)) return false;

  const env = { ...process.env, CODE_SERVER: findOrInstallCodeServer(), POINTEE_VSIX: vsix };
  const tests = ['--test-concurrency=1', ...testArguments((folder) => folder === 'editor')];
  return nodeOffline(tests, { env });
}

function nodeOffline(nodeArguments, options) {
  const [command, ...args] = [...loopbackOnly(), process.execPath, ...nodeArguments];
  return succeeds(command, args, options);
}

function obstacleToEditorTests() {
  if (process.platform === 'win32') return 'code-server does not run on Windows: use `npm run test:desktop`.';
  if (!findChromium()) {
    return 'They need Chromium: install it (on Debian, `apt-get install chromium`), or set CHROMIUM to its path.';
  }
  return findCodeServer() ? undefined : obstacleToInstalling();
}

/** Root can cut the browser off from the network, except in a container that forbids new namespaces. */
function loopbackOnly() {
  if (process.platform !== 'linux' || process.getuid() !== 0) return [];
  const wrapper = join(root, 'scripts/loopback-only.sh');
  if (succeeds(wrapper, ['true'])) return [wrapper];
  console.log('No network namespace could be made, so only its own flags keep Chromium offline.');
  return [];
}

function testArguments(includesFolder) {
  return [
    '--import',
    'tsx',
    ...testRunner,
    ...(chosenFiles.length > 0 ? chosenFiles : testFiles(includesFolder)),
  ];
}

function testFiles(includesFolder) {
  return readdirSync(join(root, 'test'), { recursive: true })
    .filter((path) => path.endsWith('.test.ts') && includesFolder(path.split(sep)[0]))
    .map((path) => join('test', path));
}

function node(...args) {
  return succeeds(process.execPath, args);
}
