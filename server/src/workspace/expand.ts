import { InputError } from './errors';
import type { Packages } from './packages';
import { resolvePath } from './paths';
import { directoriesBelow } from './tree';

/** Is told of each folder below a `...` that cannot be read. The other folders still count. */
export type OnUnreadable = (error: InputError) => void;

/** As with `go vet`, a `...` that matches nothing is an error only when nothing else matches either. */
export function expandPatterns(
  packages: Packages,
  patterns: readonly string[],
  cwd: string,
  onUnreadable?: OnUnreadable,
): string[] {
  const files = new Set(patterns.flatMap((pattern) => expandPattern(packages, pattern, cwd, onUnreadable)));
  if (files.size === 0 && patterns.length > 0) throw noGoFiles(patterns.join(' '));
  return [...files];
}

/** The Go files that one argument stands for: a file, a folder, or a folder followed by `/...`. */
function expandPattern(
  packages: Packages,
  pattern: string,
  cwd: string,
  onUnreadable?: OnUnreadable,
): string[] {
  const { store } = packages;
  const recursive = /(?:^|[\\/])\.\.\.$/.test(pattern);
  const path = resolvePath(cwd, recursive ? pattern.slice(0, -'...'.length) : pattern);
  if (!recursive && store.overlay.kindOf(path) === 'file') {
    if (!path.endsWith('.go')) throw new InputError(`${pattern} is not a Go file`);
    return [path];
  }
  const listing = store.listOrError(path);
  if (listing instanceof InputError) throw listing;
  const directories = recursive ? directoriesBelow(packages.builds, path) : [path];
  for (const directory of directories) {
    const entries = store.listOrError(directory);
    if (entries instanceof InputError) onUnreadable?.(entries);
  }
  const files = directories
    .filter((directory) => store.list(directory).some(({ name }) => name.endsWith('.go')))
    .flatMap((directory) => packages.open(directory).includedPaths());
  if (files.length === 0 && !recursive) throw noGoFiles(pattern);
  return files;
}

function noGoFiles(pattern: string): InputError {
  return new InputError(`${pattern} has no Go files for this build target`);
}
