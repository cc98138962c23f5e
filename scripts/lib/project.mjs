// What the scripts share. It uses Node's own modules only, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const manifest = readJson(join(root, 'package.json'));

/** `npm run` exports this project's own npm settings, which must not reach another project's install. */
export const plainEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)_/.test(name)),
);

export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Runs a command on the terminal, in the project's root unless told otherwise. Gives whether it succeeded. */
export function succeeds(command, args, options = {}) {
  // On Windows npm and code are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && command !== process.execPath;
  const quote = (word) => (shell && word.includes(' ') ? `"${word}"` : word);
  const result = spawnSync(quote(command), args.map(quote), {
    cwd: root,
    stdio: 'inherit',
    shell,
    ...options,
  });
  if (result.error) console.error(`Cannot run ${command}: ${result.error.message}`);
  return result.status === 0;
}

export function run(command, args, options) {
  if (!succeeds(command, args, options)) fail(`Failed: ${command} ${args.join(' ')}`);
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

export function findOnPath(name) {
  const suffixes = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => suffixes.map((suffix) => join(folder, name + suffix)))
    .find(isExecutable);
}

export function findChromium() {
  return (
    process.env.CHROMIUM || ['chromium', 'chromium-browser', 'google-chrome'].map(findOnPath).find(Boolean)
  );
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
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
