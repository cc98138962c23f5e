/** Options for tests that need something installed: `test(name, needsGo, …)`. */
import { spawnSync } from 'node:child_process';
import { lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { nodeOptions } from '../../server/src/host/node';
import { makeFolder } from './folder';

export const goroot = nodeOptions().goroot;

/** The `go` command of the installation that Pointee reads. */
export const goCommand = join(goroot ?? '', 'bin', 'go');

export const needsGo = needs(goroot, 'Go was not found: install it from https://go.dev/dl or set GOROOT');

export const needsUnix = {
  skip: process.platform === 'win32' && 'Windows has no such file modes, names or signals',
};

export const needsLinks = {
  get skip() {
    return !canMakeLinks() && 'this user may not make symbolic links: on Windows, turn on Developer Mode';
  },
};

export const needsGit = {
  get skip() {
    return needs(spawnSync('git', ['--version']).status === 0, 'git was not found').skip;
  },
};

function canMakeLinks(): boolean {
  const link = join(makeFolder(), 'link');
  try {
    symlinkSync('.', link);
    return lstatSync(link).isSymbolicLink();
  } catch {
    return false;
  }
}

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
