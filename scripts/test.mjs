// Usage: test.mjs [STAGE [FILE…]]. With no stage it runs them all, and goes on after a failure.
import { mkdirSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { findCodeServer, findOrInstallCodeServer, obstacleToInstalling } from './lib/code-server.mjs';
import { fail, findChromium, installMissingDependencies, root, succeeds } from './lib/project.mjs';

const stages = { lint, types, unit, editor, install };
/** These folders of test/ have a stage of their own. */
const slowFolders = ['editor', 'install'];
const testRunner = ['--import', 'tsx', '--test', '--test-reporter=spec'];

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
    node('scripts/build.mjs', 'cli') &&
    node(...testRunner, ...testFiles((folder) => !slowFolders.includes(folder)))
  );
}

function install() {
  return node(...testRunner, ...testFiles((folder) => folder === 'install'));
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
  const [command, ...args] = [...loopbackOnly(), process.execPath, ...testRunner];
  const passes = (file) => succeeds(command, [...args, file], { env });
  const [failed, ...alsoFailed] = testFiles((folder) => folder === 'editor').filter((file) => !passes(file));
  if (failed === undefined) return true;
  if (alsoFailed.length > 0) return false;

  // The editor's own timing can spoil a run. A fault of Pointee's that comes and goes looks the same, so say it.
  console.log(`\n${failed} failed, and is run once more in a new editor.`);
  const passed = passes(failed);
  if (passed) console.log(`FLAKY: ${failed} passed only the second time. Its first failure is above.`);
  return passed;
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

function testFiles(includesFolder) {
  if (chosenFiles.length > 0) return chosenFiles;
  return readdirSync(join(root, 'test'), { recursive: true })
    .filter((path) => path.endsWith('.test.ts') && includesFolder(path.split(sep)[0]))
    .map((path) => join('test', path));
}

function node(...args) {
  return succeeds(process.execPath, args);
}
