/** Options for tests that need something installed: `test(name, needsGo, …)`. */
import { join } from 'node:path';
import { nodeOptions } from '../../server/src/host/node';

export const goroot = nodeOptions().goroot;

/** The `go` command of the installation that Pointee reads. */
export const goCommand = join(goroot ?? '', 'bin', 'go');

export const needsGo = needs(goroot, 'Go was not found: install it from https://go.dev/dl or set GOROOT');

/** Skips with advice. In CI nothing may be skipped, so there reading the option fails the test file. */
export function needs(found: unknown, advice: string): { readonly skip: string | false } {
  return {
    get skip() {
      if (found) return false;
      if (process.env.CI === 'true') throw new Error(advice);
      return advice;
    },
  };
}
