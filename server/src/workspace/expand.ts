import { InputError } from './errors';
import type { Packages } from './packages';
import { resolvePath } from './paths';
import { directoriesBelow } from './tree';

/** The Go files that one argument stands for: a file, a folder, or a folder followed by `/...`. */
export function expandPattern(packages: Packages, pattern: string, cwd: string): string[] {
  const { store } = packages;
  const recursive = /(?:^|[\\/])\.\.\.$/.test(pattern);
  const path = resolvePath(cwd, recursive ? pattern.slice(0, -'...'.length) : pattern);
  if (!recursive && store.kindOf(path) === 'file') {
    if (!path.endsWith('.go')) throw new InputError(`${pattern} is not a Go file`);
    return [path];
  }
  const listing = store.listOrError(path);
  if (listing instanceof InputError) throw listing;
  const directories = recursive ? directoriesBelow(store, path) : [path];
  const files = directories
    .filter((directory) => store.list(directory).some(({ name }) => name.endsWith('.go')))
    .flatMap((directory) => packages.open(directory).includedPaths());
  if (files.length === 0) throw new InputError(`${pattern} has no Go files for this build target`);
  return files;
}
