// What the scripts share. It uses Node's own modules only, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const manifest = readJson(join(root, 'package.json'));
export const cacheFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'pointee');

/** `npm run` exports this project's own npm settings, which must not reach another project's install. */
export const plainEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)_/.test(name)),
);

export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Runs a command on the terminal, in the project's root unless told otherwise. Gives whether it succeeded. */
export function succeeds(command, args, options = {}) {
  const result = start(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (result.error) console.error(`Cannot run ${command}: ${result.error.message}`);
  return result.status === 0;
}

/** `spawnSync`, but on Windows too: there npm and code are batch files, which only a shell can start. */
export function start(command, args, options) {
  if (process.platform !== 'win32' || command.endsWith('.exe')) return spawnSync(command, args, options);
  const quote = (word) => (/[\s&|<>^()]/.test(word) ? `"${word}"` : word);
  return spawnSync([command, ...args].map(quote).join(' '), { ...options, shell: true });
}

export function run(command, args, options) {
  if (!succeeds(command, args, options)) fail(`Failed: ${command} ${args.join(' ')}`);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** ESLint and Mocha set these limits. The built command runs on any Node from 20. */
export function isSupportedNode(version) {
  const [major, minor] = version.split('.').map(Number);
  return major >= 24 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19);
}

export function installMissingDependencies() {
  const isInstalled = ([name, version]) => {
    const path = join(root, 'node_modules', name, 'package.json');
    return existsSync(path) && readJson(path).version === version;
  };
  if (Object.entries(manifest.devDependencies).every(isInstalled)) return;
  console.log('Installing the npm dependencies…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
}
