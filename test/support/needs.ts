/** Options for tests that need something installed: `test(name, needsGo, …)`. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { nodeOptions } from '../../server/src/host/node';

export const goroot = nodeOptions().goroot;

/** The `go` command of the installation that Pointee reads. */
export const goCommand = join(goroot ?? '', 'bin', 'go');

export const browserPath = [
  process.env.CHROMIUM,
  ...onPath(['chromium', 'chromium-browser', 'google-chrome']),
].find((path) => path && existsSync(path));

export const needsGo = needs(goroot, 'Go was not found: install it from https://go.dev/dl or set GOROOT');

export const needsBrowser = needs(
  browserPath,
  'Chromium was not found: install it (apt-get install chromium) or set CHROMIUM to its path',
);

function onPath(names: string[]): string[] {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
}

/** Skips with advice. In CI nothing may be skipped, so there reading the option fails the test file. */
function needs(found: string | undefined, advice: string): { readonly skip: string | false } {
  return {
    get skip() {
      if (found) return false;
      if (process.env.CI === 'true') throw new Error(advice);
      return advice;
    },
  };
}
