// Usage: test.mjs [STAGE [FILE…]]. With no stage it runs them all, and goes on after a failure.
import { mkdirSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { findCodeServer, findOrInstallCodeServer, obstacleToInstalling } from './lib/code-server.mjs';
import { fail, findChromium, installMissingDependencies, root, succeeds } from './lib/project.mjs';

const stages = { lint, types, unit, editor, install };
/** These folders of test/ have a stage of their own. */
const slowFolders = ['editor', 'install'];

const [chosen, ...chosenFiles] = process.argv.slice(2);
if (chosen !== undefined && !(chosen in stages)) {
  fail(`There is no stage "${chosen}". Choose from: ${Object.keys(stages).join(', ')}.`);
}
installMissingDependencies();
const failed = [];
for (const name of chosen ? [chosen] : Object.keys(stages)) {
  console.log(`\n== ${name}`);
  if (!stages[name]()) failed.push(name);
}
if (failed.length > 0) fail(`\nFailed: ${failed.join(', ')}`);

function lint() {
  const isLinted = node('node_modules/eslint/bin/eslint.js', '--max-warnings=0', '.');
  const isFormatted = node('node_modules/prettier/bin/prettier.cjs', '--check', '--log-level=warn', '.');
  return isLinted && isFormatted;
}

function types() {
  return node('node_modules/typescript/bin/tsc');
}

function unit() {
  return (
    node('scripts/build.mjs', 'cli') && node(...testArguments((folder) => !slowFolders.includes(folder)))
  );
}

function install() {
  return node(...testArguments((folder) => folder === 'install'));
}

function editor() {
  const obstacle = obstacleToEditorTests();
  if (obstacle) {
    console.log(`The editor tests cannot run. ${obstacle}`);
    return process.env.CI !== 'true';
  }
  const vsix = join(root, 'test-results', 'pointee.vsix');
  mkdirSync(join(root, 'test-results'), { recursive: true });
  if (!node('scripts/package.mjs', vsix)) return false;

  const env = { ...process.env, CODE_SERVER: findOrInstallCodeServer(), POINTEE_VSIX: vsix };
  const tests = ['--test-concurrency=1', ...testArguments((folder) => folder === 'editor')];
  const [command, ...args] = [...loopbackOnly(), process.execPath, ...tests];
  return succeeds(command, args, { env });
}

function obstacleToEditorTests() {
  if (!findChromium()) {
    return 'They need Chromium: install it (on Debian, `apt-get install chromium`), or set CHROMIUM to its path.';
  }
  return findCodeServer() ? undefined : obstacleToInstalling();
}

/** Root can cut the browser off from the network, except in a container that forbids new namespaces. */
function loopbackOnly() {
  if (process.getuid?.() !== 0) return [];
  const wrapper = join(root, 'scripts/loopback-only.sh');
  if (succeeds(wrapper, ['true'])) return [wrapper];
  console.log('No network namespace could be made, so only its own flags keep Chromium offline.');
  return [];
}

function testArguments(includesFolder) {
  const found = readdirSync(join(root, 'test'), { recursive: true })
    .filter((path) => path.endsWith('.test.ts') && includesFolder(path.split(sep)[0]))
    .map((path) => join('test', path));
  return [
    '--import',
    'tsx',
    '--test',
    '--test-reporter=spec',
    ...(chosenFiles.length > 0 ? chosenFiles : found),
  ];
}

function node(...args) {
  return succeeds(process.execPath, args);
}
