import type { Steps } from '../base/steps';
import type { Builds } from './builds';
import type { ModuleFile } from './module-file';
import { baseName, isWithin, joinPath, pathBelow } from './paths';

/** No Go that the user wrote lies in these. */
const foreignFolders = new Set(['.git', '.hg', '.svn', '.jj', 'node_modules']);

const LISTING_COST = 20;

/**
 * A directory and those below it that `./...` covers. As in Go, links to directories are not followed,
 * and a package may be named `vendor` but not lie below one. Unlike in Go, nested modules are entered.
 */
export function directoriesBelow(builds: Builds, root: string): string[] {
  const visit = (directory: string, outer: ModuleFile | undefined): string[] => {
    if (outer && isIgnored(outer, directory)) return [];
    if (directory !== root && baseName(directory) === 'vendor') return [directory];
    const entries = builds.store.list(directory);
    const module = entries.some(({ name }) => name === 'go.mod') ? builds.moduleOf(directory) : outer;
    const below = entries
      .filter(({ name, kind }) => kind === 'directory' && !isSkipped(name))
      .flatMap(({ name }) => visit(joinPath(directory, name), module));
    return [directory, ...below];
  };
  return visit(root, builds.moduleOf(root));
}

/**
 * Every directory of the user's under the roots, those that `./...` passes over included: Go builds them
 * when they are named. Each place is given once, under its own name if it has one there, else a link's.
 */
export function* allDirectoriesBelow(builds: Builds, roots: readonly string[]): Steps<string[]> {
  const { store } = builds;
  const byRealPath = new Map<string, string>();
  const starts = [...roots];

  function* visit(directory: string): Steps<void> {
    yield { cost: LISTING_COST };
    const real = store.realPath(directory);
    if (byRealPath.has(real)) return;
    const entries = store.list(directory);
    const hasGo = entries.some(({ name }) => name.endsWith('.go') || name === 'go.mod');
    if (hasGo && builds.originOf(directory) !== 'workspace') return;
    byRealPath.set(real, directory);
    for (const { name, kind } of entries) {
      if (kind === 'file' || foreignFolders.has(name)) continue;
      const path = joinPath(directory, name);
      if (kind === 'directory') yield* visit(path);
      // A link that leads upwards would bring in everything beside the project.
      else if (!isWithin(store.realPath(path), real)) starts.push(path);
    }
  }

  for (const start of starts) yield* visit(start);
  return [...byRealPath.values()];
}

function isSkipped(name: string): boolean {
  return /^(?:[._]|(?:testdata|node_modules)$)/.test(name);
}

/** In go.mod, `ignore ./x` means that folder at the module's root, and `ignore x` one at any depth. */
function isIgnored({ directory: root, ignores }: ModuleFile, directory: string): boolean {
  const rest = pathBelow(root, directory);
  if (!rest) return false;
  const enclosed = (path: string): string => `/${path}/`.replace(/\/+/g, '/');
  return ignores.some((pattern) =>
    pattern.startsWith('./')
      ? enclosed(rest).startsWith(enclosed(pattern.slice('./'.length)))
      : enclosed(rest).includes(enclosed(pattern)),
  );
}
